#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/output/output.h"

static bool settled(UNUSED struct output *output)
{
	return true;
}

static void flip(UNUSED struct output *output, UNUSED int buffer, UNUSED const struct rect *damage,
		 UNUSED size_t count)
{
}

static void power_off(UNUSED struct output *output)
{
}

static void set_released(struct output *output, bool released)
{
	output->state = released ? OUTPUT_RELEASED : OUTPUT_ACTIVE;
}

static void destroy(struct output *output)
{
	free(output->canvas[0]);
	free(output);
}

struct output *memory_output_create(enum pixel_format format)
{
	static const struct output_ops ops = { settled, flip, power_off, set_released, destroy };
	const size_t pitch = pixel_bytes(format, KN86_WIDTH);
	const size_t size = pitch * KN86_HEIGHT;
	struct output *output = malloc(sizeof(*output));
	uint8_t *pixels = aligned_alloc(CACHE_LINE, OUTPUT_BUFFERS * size);

	if (!output || !pixels) {
		log_error("no memory for the output's buffers");
		free(output);
		free(pixels);
		return NULL;
	}
	*output = (struct output){ .ops = &ops,
				   .kind = "memory",
				   .state = OUTPUT_ACTIVE,
				   .readable = true,
				   .ignores_damage = true,
				   .format = format,
				   .pitch = pitch };
	for (int i = 0; i < OUTPUT_BUFFERS; i++)
		output->canvas[i] = pixels + i * size;
	snprintf(output->mode, sizeof(output->mode), "%dx%d", KN86_WIDTH, KN86_HEIGHT);
	return output;
}
