/*
 * A program's output, on its way to the screen. No I/O.
 *
 *   bytes -> libvterm's parser -> sequences.c -> libvterm's state layer -> screen.c
 *
 * The parser is an instance of its own, since libvterm offers no way in between its two layers.
 */
#ifndef KN86TERM_TERMINAL_H
#define KN86TERM_TERMINAL_H

#include <wchar.h>

#include "client/kn86term/machine.h"
#include "client/kn86term/title.h"

#define TERMINAL_LOCALE "C.UTF-8"

struct terminal {
	struct machine machine;
	struct title title;

	VTerm *parser;
	int separators; /* since a '[' that may have begun a sequence, or -1 */
	bool saw_text;
	bool in_string; /* of a kind that libvterm 0.1 takes for text */
	mbstate_t decoder;
	bool decoding;
};

/* LC_CTYPE must be TERMINAL_LOCALE. Call terminal_free() even if this finds no memory. */
bool terminal_init(struct terminal *terminal, int history_limit, machine_output *output,
		   void *context);
void terminal_free(struct terminal *terminal);
/* Any bytes, cut anywhere. */
void terminal_feed(struct terminal *terminal, const char *bytes, size_t size);

#endif
