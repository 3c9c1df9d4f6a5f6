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

static bool find(struct row_damage *found, const struct renderer *renderer, int buffer,
		 const struct picture *picture, int row)
{
	const struct shadow *shadow = &renderer->shadows[buffer];

	return shadow_row_may_differ(shadow, picture, row) &&
	       damage_find(found, shadow, picture, row, renderer->painter.typeface);
}

static void draw_row(struct renderer *renderer, const struct picture *picture, int row,
		     struct target target)
{
	struct shadow *shadow = &renderer->shadows[!renderer->front];
	struct row_damage runs;

	if (!shadow_row_may_differ(shadow, picture, row))
		return;
	damage_find(&runs, shadow, picture, row, renderer->painter.typeface);
	shadow_take_row(shadow, picture, row);
	target.pixels += row * KN86_CELL_HEIGHT * target.pitch;
	if (runs.count > 0)
		renderer->pixels_written +=
			paint_row(&renderer->painter, picture, row, &runs, target);
}

/* Painting a row flushes the nearest cache, so all else that needs the row comes just before. */
bool renderer_draw(struct renderer *renderer, const struct picture *picture,
		   uint8_t *const buffers[2], size_t pitch, struct frame_damage *damage)
{
	const int front = renderer->front;
	struct row_damage found;
	int first = 0;

	damage->count = 0;
	while (first < KN86_ROWS && !find(&found, renderer, front, picture, first))
		first++;
	if (first == KN86_ROWS)
		return false;

	for (int row = 0; row < KN86_ROWS; row++) {
		if (!renderer->skips_damage &&
		    (row == first || (row > first && find(&found, renderer, front, picture, row))))
			add_row(damage, row, &found);
		draw_row(renderer, picture, row, (struct target){ buffers[!front], pitch });
	}
	renderer->front = !front;
	return true;
}
