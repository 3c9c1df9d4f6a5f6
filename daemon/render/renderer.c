#include "daemon/render/renderer.h"

void renderer_reset(struct renderer *renderer, const struct font *font, enum pixel_format format,
		    enum kn86_phosphor phosphor)
{
	painter_init(&renderer->painter, font, format, phosphor);
	shadow_forget(&renderer->shadows[0]);
	shadow_forget(&renderer->shadows[1]);
}

static bool differs(const struct shadow *front, const struct picture *picture,
		    struct frame_damage *damage)
{
	struct row_damage exact;
	bool found = false;

	damage->count = 0;
	for (int row = 0; row < KN86_ROWS; row++) {
		if (!shadow_row_may_differ(front, picture, row))
			continue;
		found = found || shadow_compare_row(front, picture, row, &exact);
		damage->rects[damage->count++] =
			(struct rect){ 0, row * KN86_CELL_HEIGHT, KN86_WIDTH, KN86_CELL_HEIGHT };
	}
	return found;
}

bool renderer_draw(struct renderer *renderer, const struct picture *picture,
		   uint8_t *const buffers[2], size_t pitch, struct frame_damage *damage)
{
	const int back = !renderer->front;
	struct shadow *shadow = &renderer->shadows[back];

	if (!differs(&renderer->shadows[renderer->front], picture, damage))
		return false;
	for (int row = 0; row < KN86_ROWS; row++) {
		const struct target target = { buffers[back] + row * KN86_CELL_HEIGHT * pitch,
					       pitch };
		struct row_damage runs;

		if (!shadow_row_may_differ(shadow, picture, row))
			continue;
		if (shadow_compare_row(shadow, picture, row, &runs))
			renderer->pixels_written +=
				paint_row(&renderer->painter, picture, row, &runs, target);
		shadow_take_row(shadow, picture, row);
	}
	renderer->front = back;
	return true;
}
