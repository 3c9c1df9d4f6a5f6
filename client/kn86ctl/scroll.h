/* Which rows a short terminal shows, of the panel's and then the OLED's. */
#ifndef KN86_SCROLL_H
#define KN86_SCROLL_H

#include "client/kn86ctl/text-view.h"

struct scroll {
	int first_row; /* the caller may move it anywhere */
	int height;
	int cursor; /* the cell on which it was last seen, counted from 1 */
};

/* Brings a cursor that has moved into sight, and the first row within bounds. */
void scroll_settle(struct scroll *scroll, const struct text_view *view, int height);

#endif
