/* Colours and attributes, cut down to what one ink can show. kn86term(1) gives the rules. */
#ifndef KN86TERM_PEN_H
#define KN86TERM_PEN_H

#include "client/kn86term/screen.h"

struct colour {
	uint8_t brightness;
	bool dull; /* it has little of the red and green that make amber */
};

/* libvterm's own pen knows no faint text, which is the one shade that the panel has. */
struct pen {
	struct colour foreground, background;
	bool bold, faint, italic, underline, blink, reverse, concealed;
	struct cell cell; /* the ground and the flags that all this comes to */
};

void pen_reset(struct pen *pen);
/* Obeys the arguments of an SGR sequence. */
void pen_select(struct pen *pen, const long arguments[], int count);

#endif
