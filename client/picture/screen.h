/* A client's copy of one panel, built from the daemon's pixels events. */
#ifndef KN86_SCREEN_H
#define KN86_SCREEN_H

#include "protocol/message.h"

enum {
	SCREEN_PIXEL_SIZE = 3 /* red, green, blue */
};

struct screen {
	enum panel panel;
	int width, height;
	uint8_t *rgb; /* rows from the top, with no padding */
};

/* Starts black. False when memory runs out; screen_free() is safe either way. */
bool screen_init(struct screen *screen, enum panel panel);
void screen_free(struct screen *screen);
/* False, with nothing changed, unless this is a pixels event that lies within this panel. */
bool screen_apply(struct screen *screen, const struct message *event);

#endif
