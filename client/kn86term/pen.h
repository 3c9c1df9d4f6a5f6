/* Colours and attributes, cut down to what one ink can show. kn86term(1) gives the rules. */
#ifndef KN86TERM_PEN_H
#define KN86TERM_PEN_H

#include "client/kn86term/screen.h"

/* libvterm's own pen knows no faint text, which is the one shade that the panel has. */
struct pen {
	uint8_t foreground, background; /* brightness */
	bool bold, faint, italic, underline, blink, reverse, concealed;
	struct cell cell; /* the ground and the flags that all this comes to */
};

void pen_reset(struct pen *pen);
/* Obeys the arguments of an SGR sequence. */
void pen_select(struct pen *pen, const long arguments[], int count);

/* The two grounds in view that get a shade to themselves. */
struct shading {
	uint8_t page, brightest;
};

struct shading shading_of(const struct screen *screen);
/* A set of enum kn86_attr. */
unsigned shading_attrs(struct shading shading, struct cell cell);

#endif
