/* A thousand masked sprites at odd x, into a surface and by SDL's colour-keyed blits. */
#include <SDL.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/bench/measure.h"
#include "daemon/bench/stage.h"
#include "tests/bench/peers.h"

enum {
	DRAWS = 1000,
	KINDS = 8,
	SIZE = 16,
	COLOUR_KEY = 0xff00ff,
};

static struct message draws[DRAWS];

struct sdl_scene {
	SDL_Surface *target, *sprites[KINDS];
};

static SDL_Surface *new_surface(int w, int h)
{
	SDL_Surface *surface =
		SDL_CreateRGBSurfaceWithFormat(0, w, h, 32, SDL_PIXELFORMAT_XRGB8888);

	require(surface, "making an SDL surface");
	return surface;
}

/* A textured ball with a ragged edge. */
static void define(int id, struct stage *stage, struct sdl_scene *sdl)
{
	uint8_t bits[SIZE * SIZE / 8] = { 0 }, mask[sizeof(bits)] = { 0 };
	SDL_Surface *sprite = sdl->sprites[id] = new_surface(SIZE, SIZE);

	for (int i = 0; i < SIZE * SIZE; i++) {
		const int dx = 2 * (i % SIZE) + 1 - SIZE, dy = 2 * (i / SIZE) + 1 - SIZE;
		const bool opaque = dx * dx + dy * dy < SIZE * SIZE - (int)(noise() % 100);
		const bool lit = noise() % 2;

		bits[i / 8] |= (uint8_t)(lit << (7 - i % 8));
		mask[i / 8] |= (uint8_t)(opaque << (7 - i % 8));
		((uint32_t *)sprite->pixels)[i] =
			opaque ? lit * phosphor_rgb(KN86_PHOSPHOR_AMBER) : COLOUR_KEY;
	}
	SDL_SetColorKey(sprite, SDL_TRUE, COLOUR_KEY);
	stage_draw(stage, &(struct message){ .type = COMMAND_SPRITE_DEFINE,
					     .sprite = id,
					     .w = SIZE,
					     .h = SIZE,
					     .bits = { bits, sizeof(bits) },
					     .mask = { mask, sizeof(mask) } });
}

static void draw_ours(void *stage)
{
	for (int i = 0; i < DRAWS; i++)
		stage_draw(stage, &draws[i]);
}

static void draw_sdl(void *context)
{
	const struct sdl_scene *sdl = context;

	for (int i = 0; i < DRAWS; i++)
		SDL_BlitSurface(sdl->sprites[draws[i].sprite], NULL, sdl->target,
				&(SDL_Rect){ .x = draws[i].x, .y = draws[i].y });
}

int main(void)
{
	struct stage *stage = stage_create(memory_output_create(PIXEL_XRGB8888), PIXEL_XRGB8888,
					   KN86_MODE_BITMAP, NULL);
	struct sdl_scene plain = { .target = new_surface(KN86_WIDTH, KN86_HEIGHT) };
	struct sdl_scene encoded = { .target = new_surface(KN86_WIDTH, KN86_HEIGHT) };
	struct entrant all[] = {
		{ "kn86d", NULL, draw_ours, stage, 0 },
		{ "SDL2", NULL, draw_sdl, &plain, 0 },
		{ "SDL2, run-length encoded", NULL, draw_sdl, &encoded, 0 },
	};

	for (int id = 0; id < KINDS; id++) {
		define(id, stage, &plain);
		encoded.sprites[id] = SDL_DuplicateSurface(plain.sprites[id]);
		SDL_SetSurfaceRLE(encoded.sprites[id], 1);
	}
	for (int i = 0; i < DRAWS; i++) {
		draws[i] = (struct message){ .type = COMMAND_DRAW_SPRITE, .sprite = i % KINDS };
		draws[i].x = (int)(noise() % (KN86_WIDTH - SIZE)) | 1;
		draws[i].y = (int)(noise() % (KN86_HEIGHT - SIZE));
	}

	for (size_t i = 0; i < ARRAY_LENGTH(all); i++)
		all[i].run(all[i].context);
	stage_present_and_render(stage);
	require(same_pixels(stage_front(stage), plain.target->pixels) &&
			same_pixels(stage_front(stage), encoded.target->pixels),
		"SDL giving the same pixels");

	puts("\n1,000 masked 16x16 sprites; SDL2 gave the same pixels");
	measure(all, ARRAY_LENGTH(all), 2, 255);
	report_times(all, ARRAY_LENGTH(all));
	return EXIT_SUCCESS;
}
