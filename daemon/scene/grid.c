#include "daemon/scene/grid.h"

#include "kn86glyphs.h"
#include "protocol/codepage.h"

enum {
	BOX_LEAST_SIZE = 2,
	TITLE_INSET = 2, /* the corner and a space */
};

struct box_glyphs {
	uint8_t across, down, top_left, top_right, bottom_left, bottom_right;
};

static const struct box_glyphs box_glyphs[] = {
	[KN86_BOX_SINGLE] = { KN86_GLYPH_BOX_H, KN86_GLYPH_BOX_V, KN86_GLYPH_BOX_TL,
			      KN86_GLYPH_BOX_TR, KN86_GLYPH_BOX_BL, KN86_GLYPH_BOX_BR },
	[KN86_BOX_DOUBLE] = { KN86_GLYPH_DOUBLE_H, KN86_GLYPH_DOUBLE_V, KN86_GLYPH_DOUBLE_TL,
			      KN86_GLYPH_DOUBLE_TR, KN86_GLYPH_DOUBLE_BL, KN86_GLYPH_DOUBLE_BR },
};

void grid_fill(struct grid *grid, uint16_t cell)
{
	for (int row = 0; row < KN86_ROWS; row++)
		cells_fill(grid->cells[row], KN86_COLS, cell);
}

bool pen_reaches(const struct pen *pen, int col, int row, struct refusal *refusal)
{
	return in_range(refusal, "column", col, 0, KN86_COLS - 1) &&
	       in_range(refusal, "row", row, pen->first_row, pen->last_row);
}

static bool area_fits(const struct pen *pen, const struct message *area, int least,
		      struct refusal *refusal)
{
	return in_range(refusal, "width", area->w, least, KN86_COLS - area->col) &&
	       in_range(refusal, "height", area->h, least, pen->last_row + 1 - area->row);
}

/* Returns the number of cells written. */
static int write_text(uint16_t *cells, int room, struct span text, uint16_t attrs)
{
	uint8_t glyphs[KN86_COLS];
	const int count = (int)codepage_from_utf8(text, glyphs, room);

	for (int i = 0; i < count; i++)
		cells[i] = glyphs[i] | attrs;
	return count;
}

static void restyle(uint16_t *cells, int count, uint16_t attrs)
{
	for (int i = 0; i < count; i++)
		cells[i] = (uint16_t)((cells[i] & ~(CELL_ATTRS | CELL_KEEPS_ATTRS)) | attrs);
}

static void draw_box(struct pen *pen, const struct message *box)
{
	const struct box_glyphs *glyphs = &box_glyphs[box->choice];
	uint16_t *top = &pen->grid->cells[box->row][box->col];
	uint16_t *bottom = &pen->grid->cells[box->row + box->h - 1][box->col];
	const int right = box->w - 1;
	const int title_room = box->w - 2 * TITLE_INSET;

	for (int row = box->row; row < box->row + box->h; row++) {
		pen->grid->cells[row][box->col] = glyphs->down | pen->attrs;
		pen->grid->cells[row][box->col + right] = glyphs->down | pen->attrs;
	}
	cells_fill(top, box->w, glyphs->across | pen->attrs);
	cells_fill(bottom, box->w, glyphs->across | pen->attrs);
	top[0] = glyphs->top_left | pen->attrs;
	top[right] = glyphs->top_right | pen->attrs;
	bottom[0] = glyphs->bottom_left | pen->attrs;
	bottom[right] = glyphs->bottom_right | pen->attrs;

	if (box->text.size > 0 && title_room > 0) {
		const int length = write_text(top + TITLE_INSET, title_room, box->text, pen->attrs);

		top[TITLE_INSET - 1] = top[TITLE_INSET + length] = CELL_SPACE | pen->attrs;
	}
}

static bool draw_at(struct pen *pen, const struct message *command, struct refusal *refusal)
{
	uint16_t *cells = &pen->grid->cells[command->row][command->col];
	const int room = KN86_COLS - command->col;

	switch (command->type) {
	case COMMAND_TEXT_PUTC:
		*cells = (uint16_t)(command->glyph | pen->attrs);
		return true;
	case COMMAND_TEXT_RESTYLE:
		restyle(cells, min_int(command->length, room),
			(uint16_t)(command->attrs << CELL_FLAG_SHIFT));
		return true;
	case COMMAND_TEXT_ERASE:
		if (!area_fits(pen, command, 0, refusal))
			return false;
		for (int row = command->row; row < command->row + command->h; row++)
			cells_fill(&pen->grid->cells[row][command->col], command->w, pen->erased);
		return true;
	case COMMAND_TEXT_BOX:
		if (!area_fits(pen, command, BOX_LEAST_SIZE, refusal))
			return false;
		draw_box(pen, command);
		return true;
	default:
		write_text(cells, room, command->text, pen->attrs);
		return true;
	}
}

bool pen_draw(struct pen *pen, const struct message *command, struct refusal *refusal)
{
	switch (command->type) {
	case COMMAND_TEXT_ATTR:
		pen->attrs = (uint16_t)(command->attrs << CELL_FLAG_SHIFT);
		return true;
	case COMMAND_TEXT_CLEAR:
		grid_fill(pen->grid, pen->erased);
		return true;
	default:
		return pen_reaches(pen, command->col, command->row, refusal) &&
		       draw_at(pen, command, refusal);
	}
}
