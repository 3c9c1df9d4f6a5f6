#include "daemon/scene/teletype.h"

#include <stdlib.h>

#include "protocol/codepage.h"

enum {
	TAB_WIDTH = 8,
	LETTERS_AT_ONCE = 256,
	PAST_LAST_COL = KN86_COLS, /* where a wrap waits */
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

static bool ring_has(const struct ring *ring, int row)
{
	return row >= ring->top && row < ring->top + ring->height;
}

static uint16_t *ring_row(const struct ring *ring, int row)
{
	if (ring_has(ring, row))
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

/* Returns the row that follows. */
static int descend(struct ring *ring, int row)
{
	if (row == ring->top + ring->height - 1)
		ring_scroll(ring, true);
	else if (row < KN86_LAST_ROW)
		row++;
	return row;
}

/* No branch here depends on a letter but the one to a new row, as text may hold any mixture. */
static void print_letters(struct teletype *teletype, struct ring *ring, struct pen pen,
			  const uint16_t *letters, size_t count)
{
	/* Each moves to the column after its own with some bits set, but not past a limit. */
	static const struct {
		uint8_t bits, limit;
	} moves[] = { [CONTROL_NONE] = { 0, PAST_LAST_COL },
		      [CONTROL_TAB] = { TAB_WIDTH - 1, KN86_COLS - 1 },
		      [CONTROL_RETURN] = { 0, 0 },
		      [CONTROL_NEWLINE] = { 0, 0 } };
	int row = teletype->cursor.row;
	int col = teletype->wrap_waits ? PAST_LAST_COL : teletype->cursor.col;
	/* On the last row, below the region, a newline only returns. */
	const int newline = row == KN86_LAST_ROW && row > teletype->bottom ? -1 : CONTROL_NEWLINE;
	uint16_t unseen[PAST_LAST_COL + 1];
	uint16_t *cells[] = { ring_row(ring, row), unseen, unseen, unseen };

	for (size_t i = 0; i < count; i++) {
		const int control = (letters[i] & LETTER_CONTROL) >> LETTER_CONTROL_SHIFT;

		if (control == newline || (col | control << 8) == PAST_LAST_COL) {
			row = descend(ring, row);
			col = 0;
			cells[CONTROL_NONE] = ring_row(ring, row);
		}
		cells[control][col] = pen_cell(&pen, (uint8_t)letters[i]);
		col = min_int((col | moves[control].bits) + 1, moves[control].limit);
	}
	place(teletype, min_int(col, KN86_COLS - 1), row);
	teletype->wrap_waits = col == PAST_LAST_COL;
}

/*
 * From anywhere in the region, as many newlines as it has rows reach its bottom, and as many again
 * leave nothing of what came before them.
 */
static void skip_what_scrolls_away(struct span *text, int height)
{
	const uint8_t *newline = text->data + text->size;

	for (int left = 2 * height; left > 0 && newline; left--)
		newline = memrchr(text->data, '\n', newline - text->data);
	if (newline)
		*text = (struct span){ newline, text->size - (newline - text->data) };
}

static void print(struct teletype *teletype, const struct pen *pen, struct span text)
{
	struct ring ring = ring_of(teletype, pen->grid);
	uint16_t letters[LETTERS_AT_ONCE];
	bool skipped = false;

	while (text.size > 0) {
		if (!skipped && ring_has(&ring, teletype->cursor.row)) {
			skip_what_scrolls_away(&text, ring.height);
			skipped = true;
		}
		print_letters(teletype, &ring, *pen, letters,
			      codepage_take_letters(&text, letters, LETTERS_AT_ONCE));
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
