/* The terminal's cells: two screens, and the lines that have scrolled off the first. No I/O. */
#ifndef KN86TERM_SCREEN_H
#define KN86TERM_SCREEN_H

#include <kn86types.h>
#include <stdbool.h>
#include <vterm.h>

enum {
	COLS = KN86_COLS,
	ROWS = KN86_LAST_ROW - KN86_FIRST_ROW + 1,
	RIGHT_HALF = 0, /* the character in the second column of a wide one */
};

enum cell_flag {
	CELL_DIM = 1,
	CELL_BLINK = 2,
	CELL_PROTECTED = 4, /* from a selective erase */
};

struct cell {
	uint32_t character;
	uint16_t accent; /* the first combining character on it, or 0 */
	uint8_t ground;	 /* the brightness of its background; 0 for the default */
	uint8_t flags;
};

struct line {
	struct cell cells[COLS];
};

struct screen {
	struct line *rows[ROWS];
	struct line *other_rows[ROWS]; /* of the screen that is not in use */
	bool alternate;
	/* A ring. Lines change places with the rows, and are never copied. */
	struct line **history;
	int history_limit, history_count, history_next;
	int looking_back; /* how many lines of the history are in view */
	struct line *lines;
};

bool screen_init(struct screen *screen, int history_limit);
void screen_free(struct screen *screen);

/* These leave out what is off the screen. What they clear gets the ground. */
void screen_erase(struct screen *screen, VTermRect area, bool selective, uint8_t ground);
void screen_scroll(struct screen *screen, VTermRect area, int up, int left, uint8_t ground);
void screen_erase_all(struct screen *screen, uint8_t ground);

void screen_choose(struct screen *screen, bool alternate);
void screen_forget_history(struct screen *screen);
/* Moves the view into the history, or out of it for a negative count, as far as it can go. */
void screen_look_back(struct screen *screen, int lines);
const struct line *screen_in_view(const struct screen *screen, int row);

/* Blanks a wide character that lies across the column's left edge, where a change is to end. */
static inline void line_part(struct line *line, int col)
{
	if (col > 0 && col < COLS && line->cells[col].character == RIGHT_HALF) {
		line->cells[col - 1].character = line->cells[col].character = ' ';
		line->cells[col - 1].accent = 0;
	}
}

static inline int clamp(int value, int least, int most)
{
	return value < least ? least : value > most ? most : value;
}

#endif
