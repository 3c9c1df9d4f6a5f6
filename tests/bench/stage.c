#include "tests/bench/stage.h"

#include <stdlib.h>

#include "tests/bench/measure.h"

struct stage *stage_create(enum pixel_format format, enum kn86_mode mode, bool bars)
{
	struct stage *stage = calloc(1, sizeof(*stage));

	require(stage, "allocating");
	stage->surface = surface_create(1);
	stage->output = memory_output_create(format);
	require(stage->surface && stage->output, "allocating");
	scene_init(&stage->scene);
	scene_add(&stage->scene, stage->surface);
	scene_rank(&stage->scene, stage->surface, 1, 0);
	stage->scene.bars.shown = bars;
	stage->surface->page.mode = mode;
	renderer_reset(&stage->renderer, &builtin_font, format, KN86_PHOSPHOR_AMBER);
	return stage;
}

void stage_draw(struct stage *stage, const struct message *command)
{
	struct refusal refusal;

	if (!surface_draw(stage->surface, command, &builtin_font, &refusal))
		require(false, refusal.why);
}

void stage_present(void *context)
{
	struct stage *stage = context;

	scene_present(&stage->scene, stage->surface);
	stage->frames++;
}

void stage_render(void *context)
{
	struct stage *stage = context;
	struct frame_damage damage;
	struct picture picture;

	scene_compose(&stage->scene, (struct moment){ 0 }, &picture);
	require(renderer_draw(&stage->renderer, &picture, stage->output->canvas,
			      stage->output->pitch, &damage),
		"each frame differing from the last");
}

void stage_present_and_render(void *context)
{
	stage_present(context);
	stage_render(context);
}

const uint32_t *stage_front(const struct stage *stage)
{
	const void *front = stage->output->canvas[stage->renderer.front];

	return front;
}

uint32_t noise(void)
{
	static uint64_t state = 86;

	state = state * 6364136223846793005U + 1442695040888963407U;
	return (uint32_t)(state >> 33);
}

bool same_pixels(const uint32_t *a, const uint32_t *b)
{
	for (int i = 0; i < KN86_WIDTH * KN86_HEIGHT; i++)
		if ((a[i] ^ b[i]) & 0xffffff)
			return false;
	return true;
}
