/* The window's title. This is all that differs between libvterm 0.1 and later versions. */
#ifndef KN86TERM_TITLE_H
#define KN86TERM_TITLE_H

#include <vterm.h>

#define VTERM_HAS_FRAGMENTS (VTERM_VERSION_MAJOR > 0 || VTERM_VERSION_MINOR >= 2)

enum {
	TITLE_SIZE = 256
};

struct title {
	char text[TITLE_SIZE];
	char coming[TITLE_SIZE];
};

/* Takes what libvterm's parser gives for an OSC string. Its input must end in a zero byte. */
#if VTERM_HAS_FRAGMENTS
void title_take(struct title *title, int command, VTermStringFragment fragment);
#else
void title_take(struct title *title, const char *string, size_t size);
#endif

#endif
