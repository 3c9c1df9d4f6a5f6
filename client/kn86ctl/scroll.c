#include "client/kn86ctl/scroll.h"

/* 0 while it is hidden, or blinks off. */
static int find_cursor(const struct text_view *view)
{
	for (int cell = 0; cell < KN86_ROWS * KN86_COLS; cell++)
		if (view->primary[cell / KN86_COLS].flags[cell % KN86_COLS] & ROW_CURSOR)
			return cell + 1;
	return 0;
}

void scroll_settle(struct scroll *scroll, const struct text_view *view, int height)
{
	const int cursor = find_cursor(view), row = (cursor - 1) / KN86_COLS;

	/* The top bar gives way first, so that the usual 24 lines hold all of a cartridge. */
	if (height != scroll->height)
		*scroll = (struct scroll){ .first_row = height > KN86_LAST_ROW ? 0 : KN86_FIRST_ROW,
					   .height = height };
	if (cursor && cursor != scroll->cursor) {
		scroll->first_row = max_int(row + 1 - height, min_int(scroll->first_row, row));
		scroll->cursor = cursor;
	}
	scroll->first_row =
		max_int(0, min_int(scroll->first_row, KN86_ROWS + KN86_OLED_ROWS - height));
}
