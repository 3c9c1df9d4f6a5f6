#include "client/script/coverage.h"

enum {
	EDGES = 4
};

static bool is_covered(const bool *plane, int stride, struct rect area)
{
	for (int y = area.y; y < area.y + area.h; y++)
		if (memchr(&plane[y * stride + area.x], 0, area.w))
			return false;
	return true;
}

static void set_covered(bool *plane, int stride, struct rect area, bool covered)
{
	for (int y = area.y; y < area.y + area.h; y++)
		memset(&plane[y * stride + area.x], covered, area.w);
}

static void set_cells_covered(struct coverage *coverage, struct rect area, bool covered)
{
	set_covered(coverage->glyphs, KN86_COLS, area, covered);
	set_covered(coverage->styles, KN86_COLS, area, covered);
}

void coverage_clear_cells(struct coverage *coverage, struct rect area)
{
	set_cells_covered(coverage, area, false);
	coverage->box_count = 0;
}

void coverage_clear_pixels(struct coverage *coverage)
{
	if (coverage->has_pixels)
		memset(coverage->pixels, false, sizeof(coverage->pixels));
	coverage->has_pixels = false;
}

static struct rect edge_of(struct rect box, int edge)
{
	const int across = edge % 2;

	if (box.w == 0)
		return box;
	return edge < EDGES / 2 ? (struct rect){ box.x, box.y + across * (box.h - 1), box.w, 1 }
				: (struct rect){ box.x + across * (box.w - 1), box.y, 1, box.h };
}

static bool are_twins(const struct entry *one, const struct entry *other)
{
	const size_t size = message_read_header(one->encoded).payload_size;

	return size == message_read_header(other->encoded).payload_size &&
	       memcmp(one->encoded, other->encoded, MESSAGE_HEADER_SIZE + size) == 0;
}

static bool hides_box(const struct coverage *coverage, const struct entry *box)
{
	for (size_t i = 0; box->manner.joined && i < coverage->box_count; i++)
		if (are_twins(box, coverage->boxes[i]))
			return true;
	for (int edge = 0; edge < EDGES; edge++)
		if (!is_covered(coverage->glyphs, KN86_COLS, edge_of(box->area, edge)))
			return false;
	return true;
}

bool coverage_hides(const struct coverage *coverage, const struct entry *entry,
		    const struct message *command)
{
	if (paints_pixels(command->type))
		return is_covered(coverage->pixels, KN86_WIDTH, entry->area);
	if (command->type == COMMAND_TEXT_BOX)
		return hides_box(coverage, entry);
	return is_covered(command->type == COMMAND_TEXT_RESTYLE ? coverage->styles
								: coverage->glyphs,
			  KN86_COLS, entry->area);
}

static void add_box(struct coverage *coverage, const struct entry *box)
{
	if (box->manner.joined && coverage->box_count < COVERAGE_BOXES)
		coverage->boxes[coverage->box_count++] = box;
	for (int edge = 0; !box->manner.joined && edge < EDGES; edge++)
		set_cells_covered(coverage, edge_of(box->area, edge), true);
}

/* Only the sources of targets that matter do, so an endless scroll depends on one screenful. */
static void add_copied_row(bool *target, bool *source, int w)
{
	bool before[KN86_WIDTH];
	const bool *const end = before + w;

	memcpy(before, target, w);
	memset(target, true, w);
	for (const bool *run = before; (run = memchr(run, 0, end - run));) {
		const bool *const next = memchr(run, 1, end - run);

		memset(source + (run - before), false, (next ? next : end) - run);
		run = next ? next : end;
	}
}

static void add_copy(bool *pixels, struct rect target, int right, int down)
{
	/* In the order that reaches each row as a target before it does as a source. */
	for (int i = 0; i < target.h; i++) {
		const int y = down > 0 ? target.y + i : target.y + target.h - 1 - i;

		add_copied_row(&pixels[y * KN86_WIDTH + target.x],
			       &pixels[(y - down) * KN86_WIDTH + target.x - right], target.w);
	}
}

static bool fills_its_area(const struct entry *entry, const struct message *command)
{
	switch (command->type) {
	case COMMAND_GFX_CLEAR:
	case COMMAND_GFX_BLIT:
		return true;
	case COMMAND_GFX_PIXEL:
		return command->ink != KN86_INK_XOR;
	case COMMAND_GFX_LINE:
		return command->ink != KN86_INK_XOR &&
		       (command->x == command->x1 || command->y == command->y1);
	case COMMAND_GFX_RECT:
		return command->ink != KN86_INK_XOR && command->fill == KN86_FILL &&
		       !entry->manner.patterned;
	default:
		return false;
	}
}

void coverage_add(struct coverage *coverage, const struct entry *entry,
		  const struct message *command)
{
	coverage->has_pixels |= paints_pixels(command->type);
	if (command->type == COMMAND_GFX_COPY)
		add_copy(coverage->pixels, entry->area, command->x1 - command->x,
			 command->y1 - command->y);
	else if (fills_its_area(entry, command))
		set_covered(coverage->pixels, KN86_WIDTH, entry->area, true);
	else if (command->type == COMMAND_TEXT_BOX)
		add_box(coverage, entry);
	else if (command->type == COMMAND_TEXT_RESTYLE)
		set_covered(coverage->styles, KN86_COLS, entry->area, true);
	else if (!paints_pixels(command->type))
		set_cells_covered(coverage, entry->area, true);
}
