#include "client/kn86term/view.h"

#include <limits.h>
#include <string.h>

#include "client/kn86term/shading.h"

enum {
	CELL_BYTES = 4 + 2 /* a character and an accent, in UTF-8 */
};

void view_begin(struct view *view, struct kn86 *deck)
{
	*view = (struct view){ 0 };
	for (int row = 0; row < ROWS; row++)
		for (int col = 0; col < COLS; col++)
			view->cells[row][col].character = ' ';
	kn86_text_join(deck, true);
}

static struct shown_cell appearance(struct cell cell, const struct shading *shading,
				    bool reverse_video)
{
	const unsigned reversal = reverse_video ? KN86_ATTR_INVERT : 0;
	struct shown_cell shown = {
		.character = cell.character == RIGHT_HALF ? ' ' : cell.character,
		.accent = cell.accent,
		.attrs = (uint16_t)(shading_attrs(shading, cell) ^ reversal),
	};

	/* Blanks all look alike, and so need not be sent again. */
	if (shown.character == ' ' && !(shown.attrs & KN86_ATTR_INVERT))
		shown.attrs = KN86_ATTR_NONE;
	return shown;
}

static char *append(char *text, uint32_t character)
{
	const size_t size =
		character > '~' ? wcrtomb(text, (wchar_t)character, &(mbstate_t){ 0 }) : 0;

	if (size > 0 && size != (size_t)-1)
		return text + size;
	*text = (char)(size == 0 ? character : '?');
	return text + 1;
}

static bool same(const struct shown_cell *a, const struct shown_cell *b)
{
	return a->character == b->character && a->accent == b->accent && a->attrs == b->attrs;
}

/* Sends the changed cells from this one on that share its attributes. Returns where they end. */
static int draw_run(struct view *view, struct kn86 *deck, const struct shown_cell wanted[COLS],
		    int row, int first)
{
	char text[COLS * CELL_BYTES + MB_LEN_MAX], *end = text;
	struct shown_cell *shown = view->cells[row];
	int col = first;

	if (wanted[first].attrs != view->attrs) {
		view->attrs = wanted[first].attrs;
		kn86_text_attr(deck, view->attrs);
	}
	for (; col < COLS && wanted[col].attrs == view->attrs && !same(&wanted[col], &shown[col]);
	     col++) {
		shown[col] = wanted[col];
		end = append(end, shown[col].character);
		if (shown[col].accent)
			end = append(end, shown[col].accent);
	}
	*end = '\0';
	kn86_text_puts(deck, first, KN86_FIRST_ROW + row, text);
	return col;
}

static bool draw_cursor(struct view *view, struct kn86 *deck, const struct machine *machine)
{
	VTermPos place = machine_cursor(machine);

	place.row += machine->screen.looking_back;

	const bool shows = !machine->modes.cursor_hidden && place.row < ROWS;

	if (shows == view->cursor_shows && (!shows || vterm_pos_cmp(place, view->cursor) == 0))
		return false;
	if (shows)
		view->cursor = place;
	view->cursor_shows = shows;
	kn86_text_cursor(deck, view->cursor.col, KN86_FIRST_ROW + view->cursor.row, shows);
	return true;
}

bool view_draw(struct view *view, struct kn86 *deck, const struct machine *machine)
{
	bool changed = draw_cursor(view, deck, machine);
	struct shading shading;

	shading_choose(&shading, &machine->screen);
	for (int row = 0; row < ROWS; row++) {
		const struct line *line = screen_in_view(&machine->screen, row);
		struct shown_cell wanted[COLS];

		for (int col = 0; col < COLS; col++)
			wanted[col] = appearance(line->cells[col], &shading,
						 machine->modes.reverse_video);
		for (int col = 0; col < COLS;) {
			const bool differs = !same(&wanted[col], &view->cells[row][col]);

			col = differs ? draw_run(view, deck, wanted, row, col) : col + 1;
			changed |= differs;
		}
	}
	return changed;
}

bool view_set_title(struct view *view, struct kn86 *deck, const char *title)
{
	if (strcmp(title, view->title) == 0)
		return false;
	memcpy(view->title, title, strlen(title) + 1);
	kn86_oled_context(deck, title);
	return true;
}
