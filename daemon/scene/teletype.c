#include "daemon/scene/teletype.h"

#include <stdlib.h>

#include "protocol/codepage.h"

enum {
	TAB_WIDTH = 8
};

/*
 * The region as a ring of rows. Scrolling turns the ring and blanks one row, and the rows move
 * only once, at the end, so that a message full of newlines stays cheap.
 */
struct ring {
	struct grid *grid;
	int top, height, turn;
};

static struct ring ring_of(const struct teletype *teletype, struct grid *grid)
{
	return (struct ring){ grid, teletype->top, teletype->bottom - teletype->top + 1, 0 };
}

static uint16_t *ring_row(const struct ring *ring, int row)
{
	if (row >= ring->top && row < ring->top + ring->height)
		row = ring->top + (row - ring->top + ring->turn) % ring->height;
	return ring->grid->cells[row];
}

static void ring_scroll(struct ring *ring, bool up)
{
	ring->turn = (ring->turn + (up ? 1 : ring->height - 1)) % ring->height;
	cells_fill(ring_row(ring, up ? ring->top + ring->height - 1 : ring->top), KN86_COLS,
		   CELL_SPACE);
}

static void ring_straighten(const struct ring *ring)
{
	uint16_t straight[KN86_ROWS][KN86_COLS];

	if (ring->turn == 0)
		return;
	for (int row = 0; row < KN86_ROWS; row++)
		memcpy(straight[row], ring_row(ring, row), sizeof(straight[row]));
	memcpy(ring->grid->cells, straight, sizeof(straight));
}

static void place(struct teletype *teletype, int col, int row)
{
	teletype->cursor.col = col;
	teletype->cursor.row = row;
	teletype->wrap_waits = false;
}

void teletype_home(struct teletype *teletype)
{
	place(teletype, 0, teletype->top);
}

static void new_line(struct teletype *teletype, struct ring *ring)
{
	int row = teletype->cursor.row;

	if (row == teletype->bottom)
		ring_scroll(ring, true);
	else if (row < KN86_LAST_ROW)
		row++;
	place(teletype, 0, row);
}

static bool obey_control(struct teletype *teletype, struct ring *ring, uint8_t byte)
{
	const struct cursor at = teletype->cursor;

	if (byte == '\n')
		new_line(teletype, ring);
	else if (byte == '\r')
		place(teletype, 0, at.row);
	else if (byte == '\t')
		place(teletype, min_int((at.col / TAB_WIDTH + 1) * TAB_WIDTH, KN86_COLS - 1),
		      at.row);
	else
		return false;
	return true;
}

static void print(struct teletype *teletype, const struct pen *pen, struct span text)
{
	struct ring ring = ring_of(teletype, pen->grid);
	struct cursor *cursor = &teletype->cursor;

	while (text.size > 0) {
		if (obey_control(teletype, &ring, *text.data)) {
			text = (struct span){ text.data + 1, text.size - 1 };
			continue;
		}
		if (teletype->wrap_waits)
			new_line(teletype, &ring);
		ring_row(&ring, cursor->row)[cursor->col] = pen_cell(pen, codepage_take(&text));
		if (cursor->col < KN86_COLS - 1)
			cursor->col++;
		else
			teletype->wrap_waits = true;
	}
	ring_straighten(&ring);
}

static void scroll(const struct teletype *teletype, struct grid *grid, int rows)
{
	struct ring ring = ring_of(teletype, grid);

	for (int i = 0; i < abs(rows); i++)
		ring_scroll(&ring, rows > 0);
	ring_straighten(&ring);
}

bool teletype_draw(struct teletype *teletype, const struct pen *pen, const struct message *command,
		   struct refusal *refusal)
{
	switch (command->type) {
	case COMMAND_TEXT_CURSOR:
		if (!pen_reaches(pen, command->col, command->row, refusal))
			return false;
		place(teletype, command->col, command->row);
		teletype->cursor.visible = command->on;
		return true;
	case COMMAND_TEXT_REGION:
		if (!in_range(refusal, "top row", command->row, pen->first_row, pen->last_row) ||
		    !in_range(refusal, "bottom row", command->bottom, command->row, pen->last_row))
			return false;
		teletype->top = command->row;
		teletype->bottom = command->bottom;
		teletype_home(teletype);
		return true;
	case COMMAND_TEXT_SCROLL:
		if (!in_range(refusal, "count", command->rows, -KN86_ROWS, KN86_ROWS))
			return false;
		scroll(teletype, pen->grid, command->rows);
		return true;
	default:
		print(teletype, pen, command->text);
		return true;
	}
}
