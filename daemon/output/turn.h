/* Quarter turns of the canvas, for a panel that is not mounted upright. */
#ifndef KN86_TURN_H
#define KN86_TURN_H

#include <stdbool.h>

#include "protocol/geometry.h"

/* Clockwise. */
enum turn {
	TURN_NONE,
	TURN_RIGHT,
	TURN_HALF,
	TURN_LEFT,
};

enum {
	DEGREES_PER_TURN = 90
};

static inline bool turn_is_sideways(enum turn turn)
{
	return turn == TURN_RIGHT || turn == TURN_LEFT;
}

/* Where an area of the canvas lies once the canvas is turned, from its new top left. */
static inline struct rect turn_rect(enum turn turn, struct rect area)
{
	const int to_right = KN86_WIDTH - area.x - area.w;
	const int to_bottom = KN86_HEIGHT - area.y - area.h;

	switch (turn) {
	case TURN_RIGHT:
		return (struct rect){ to_bottom, area.x, area.h, area.w };
	case TURN_HALF:
		return (struct rect){ to_right, to_bottom, area.w, area.h };
	case TURN_LEFT:
		return (struct rect){ area.y, to_right, area.h, area.w };
	default:
		return area;
	}
}

static inline struct rect turn_canvas(enum turn turn)
{
	return turn_rect(turn, (struct rect){ 0, 0, KN86_WIDTH, KN86_HEIGHT });
}

#endif
