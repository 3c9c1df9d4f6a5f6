/* A key as the desktop reports it, with the meaning that the person's own layout gives it. */
#ifndef KN86_STROKE_H
#define KN86_STROKE_H

#include <stdbool.h>
#include <stdint.h>

#include "kn86types.h"

enum {
	STROKE_TEXT_SIZE = 32,
	/* With any of these, a key types nothing. */
	CHORD_MODIFIERS = KN86_MOD_CTRL | KN86_MOD_ALT | KN86_MOD_SUPER,
};

struct stroke {
	int key; /* an evdev code, or 0 for text that no key accounts for */
	bool down;
	unsigned modifiers;
	uint32_t keysym;
	char text[STROKE_TEXT_SIZE];
};

#endif
