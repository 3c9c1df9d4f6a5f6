#include "daemon/render/renderer.h"

void renderer_reset(struct renderer *renderer, const struct font *font, enum pixel_format format,
		    enum kn86_phosphor phosphor)
{
	painter_init(&renderer->painter, font, format, phosphor);
	shadow_forget(&renderer->shadows[0]);
	shadow_forget(&renderer->shadows[1]);
}

static void add_row(struct frame_damage *damage, int row, struct row_damage *found)
{
	for (; found->count > RECTS_PER_ROW; found->count--) {
		struct run *last = &found->runs[found->count - 1];

		last[-1].end = last->end;
		last[-1].lines |= last->lines;
	}
	for (int i = 0; i < found->count; i++) {
		struct rect *rect = &damage->rects[damage->count++];

		*rect = run_bounds(found->runs[i]);
		rect->y += row * KN86_CELL_HEIGHT;
	}
}

static bool differs(const struct renderer *renderer, const struct picture *picture,
		    struct frame_damage *damage)
{
	const struct shadow *front = &renderer->shadows[renderer->front];
	struct row_damage found;

	damage->count = 0;
	for (int row = 0; row < KN86_ROWS; row++)
		if (shadow_row_may_differ(front, picture, row) &&
		    damage_find(&found, front, picture, row, renderer->painter.typeface))
			add_row(damage, row, &found);
	return damage->count > 0;
}

bool renderer_draw(struct renderer *renderer, const struct picture *picture,
		   uint8_t *const buffers[2], size_t pitch, struct frame_damage *damage)
{
	const int back = !renderer->front;
	struct shadow *shadow = &renderer->shadows[back];

	if (!differs(renderer, picture, damage))
		return false;
	for (int row = 0; row < KN86_ROWS; row++) {
		const struct target target = { buffers[back] + row * KN86_CELL_HEIGHT * pitch,
					       pitch };
		struct row_damage runs;

		if (!shadow_row_may_differ(shadow, picture, row))
			continue;
		if (damage_find(&runs, shadow, picture, row, renderer->painter.typeface))
			renderer->pixels_written +=
				paint_row(&renderer->painter, picture, row, &runs, target);
		shadow_take_row(shadow, picture, row);
	}
	renderer->front = back;
	return true;
}
