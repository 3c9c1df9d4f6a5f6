/* The cursor, the scrolling region, and text that flows through them. */
#ifndef KN86_TELETYPE_H
#define KN86_TELETYPE_H

#include "daemon/scene/grid.h"

struct cursor {
	int col, row;
	bool visible;
};

struct teletype {
	struct cursor cursor;
	int top, bottom;
	bool wrap_waits; /* the last column is written, and the next glyph starts a new row */
};

void teletype_home(struct teletype *teletype);
bool teletype_draw(struct teletype *teletype, const struct pen *pen, const struct message *command,
		   struct refusal *refusal);

#endif
