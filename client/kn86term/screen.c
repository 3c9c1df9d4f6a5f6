#include "client/kn86term/screen.h"

#include <string.h>

bool screen_init(struct screen *screen, int history_limit)
{
	/* The pages of a line cost nothing until it is first used. */
	*screen = (struct screen){
		.history_limit = history_limit,
		.history = calloc(history_limit + 1, sizeof(struct line *)),
		.lines = calloc(2 * ROWS + history_limit, sizeof(struct line)),
	};
	if (!screen->history || !screen->lines)
		return false;

	struct line *next = screen->lines;
	for (int row = 0; row < ROWS; row++) {
		screen->rows[row] = next++;
		screen->other_rows[row] = next++;
	}
	for (int i = 0; i < history_limit; i++)
		screen->history[i] = next++;
	screen_erase_all(screen, 0);
	screen_choose(screen, true);
	screen_erase_all(screen, 0);
	screen_choose(screen, false);
	return true;
}

void screen_free(struct screen *screen)
{
	free(screen->history);
	free(screen->lines);
}

static bool clip(VTermRect *area)
{
	area->start_row = clamp(area->start_row, 0, ROWS);
	area->end_row = clamp(area->end_row, 0, ROWS);
	area->start_col = clamp(area->start_col, 0, COLS);
	area->end_col = clamp(area->end_col, 0, COLS);
	return area->start_row < area->end_row && area->start_col < area->end_col;
}

static struct cell blank(uint8_t ground)
{
	return (struct cell){ .character = ' ', .ground = ground };
}

static void clear_cells(struct cell *cells, int count, uint8_t ground)
{
	const struct cell cleared = blank(ground);

	for (int i = 0; i < count; i++)
		memcpy(&cells[i], &cleared, sizeof(cleared));
}

static void part_sides(struct screen *screen, VTermRect area)
{
	for (int row = area.start_row; row < area.end_row; row++) {
		line_part(screen->rows[row], area.start_col);
		line_part(screen->rows[row], area.end_col);
	}
}

void screen_erase(struct screen *screen, VTermRect area, bool selective, uint8_t ground)
{
	if (!clip(&area))
		return;
	part_sides(screen, area);
	for (int row = area.start_row; row < area.end_row; row++) {
		struct line *line = screen->rows[row];

		for (int col = area.start_col; col < area.end_col; col++)
			if (!selective || !(line->cells[col].flags & CELL_PROTECTED))
				line->cells[col] = blank(ground);
	}
}

void screen_erase_all(struct screen *screen, uint8_t ground)
{
	screen_erase(screen, (VTermRect){ .end_row = ROWS, .end_col = COLS }, false, ground);
}

/* Takes a line into the history, and returns one to use in its place. */
static struct line *remember(struct screen *screen, struct line *line)
{
	struct line *oldest = screen->history[screen->history_next];

	screen->history[screen->history_next++] = line;
	if (screen->history_next == screen->history_limit)
		screen->history_next = 0;
	if (screen->history_count < screen->history_limit)
		screen->history_count++;
	/* What is being read stays where it is. */
	if (screen->looking_back > 0)
		screen_look_back(screen, 1);
	return oldest;
}

static void rotate_rows(struct screen *screen, int top, int end, int up, uint8_t ground)
{
	struct line **rows = screen->rows + top;
	const int moved = end - top - 1;
	const bool remembered = up > 0 && top == 0 && !screen->alternate && screen->history_limit;

	for (int i = 0; i < abs(up); i++) {
		struct line *line = rows[up > 0 ? 0 : moved];

		if (remembered)
			line = remember(screen, line);
		memmove(rows + (up < 0), rows + (up > 0), moved * sizeof(struct line *));
		rows[up > 0 ? moved : 0] = line;
		clear_cells(line->cells, COLS, ground);
	}
}

static void move_rows(struct screen *screen, VTermRect area, int up, uint8_t ground)
{
	const int width = area.end_col - area.start_col, height = area.end_row - area.start_row;

	for (int i = 0; i < height; i++) {
		const int row = up > 0 ? area.start_row + i : area.end_row - 1 - i;
		struct cell *cells = screen->rows[row]->cells + area.start_col;

		if (i + abs(up) < height)
			memcpy(cells, screen->rows[row + up]->cells + area.start_col,
			       width * sizeof(*cells));
		else
			clear_cells(cells, width, ground);
	}
}

static void move_columns(struct screen *screen, VTermRect area, int left, uint8_t ground)
{
	const int count = abs(left), kept = area.end_col - area.start_col - count;

	for (int row = area.start_row; row < area.end_row; row++) {
		struct cell *cells = screen->rows[row]->cells + area.start_col;

		line_part(screen->rows[row], area.start_col + (left > 0 ? count : kept));
		memmove(cells + (left < 0 ? count : 0), cells + (left > 0 ? count : 0),
			kept * sizeof(*cells));
		clear_cells(cells + (left > 0 ? kept : 0), count, ground);
	}
}

void screen_scroll(struct screen *screen, VTermRect area, int up, int left, uint8_t ground)
{
	if (!clip(&area))
		return;

	const int width = area.end_col - area.start_col, height = area.end_row - area.start_row;

	if (width < COLS)
		part_sides(screen, area);
	up = clamp(up, -height, height);
	if (up && width == COLS)
		rotate_rows(screen, area.start_row, area.end_row, up, ground);
	else if (up)
		move_rows(screen, area, up, ground);
	if (left)
		move_columns(screen, area, clamp(left, -width, width), ground);
}

void screen_choose(struct screen *screen, bool alternate)
{
	for (int row = 0; row < ROWS && alternate != screen->alternate; row++) {
		struct line *line = screen->rows[row];

		screen->rows[row] = screen->other_rows[row];
		screen->other_rows[row] = line;
	}
	screen->alternate = alternate;
}

void screen_forget_history(struct screen *screen)
{
	screen->history_count = screen->looking_back = 0;
}

void screen_look_back(struct screen *screen, int lines)
{
	screen->looking_back = clamp(screen->looking_back + lines, 0, screen->history_count);
}

const struct line *screen_in_view(const struct screen *screen, int row)
{
	const int age = screen->looking_back - row, limit = screen->history_limit;

	return age > 0 ? screen->history[(screen->history_next - age + limit) % limit]
		       : screen->rows[-age];
}
