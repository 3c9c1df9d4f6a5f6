/*
 * libvterm's state layer, joined to the screen. It moves the cursor, wraps and scrolls. It is not
 * safe on a program's own bytes, so it gets only whole sequences that were written here.
 */
#ifndef KN86TERM_MACHINE_H
#define KN86TERM_MACHINE_H

#include "client/kn86term/pen.h"

/* What saving the cursor saves, beside its place. */
struct manner {
	struct pen pen;
	char charsets[2]; /* the designations of G0 and G1 */
	bool shifted;	  /* to G1 */
	bool origin;
};

struct saved_cursor {
	VTermPos place;
	struct manner manner;
	bool wrap_waits;
};

/* What libvterm does not keep, or does not tell. */
struct modes {
	bool cursor_hidden, reverse_video, application_keypad, side_margins, may_change_width;
	int top, bottom, left;	      /* the margins, from 0 */
	struct saved_cursor saved[2]; /* for each screen */
};

/* Takes bytes for the program. A report is the answer to a question of its own. */
typedef void machine_output(const char *bytes, size_t size, bool report, void *context);

struct machine {
	VTerm *vterm;
	VTermState *state;
	struct screen screen;
	struct manner manner;
	struct modes modes;
	bool rang; /* since the owner cleared this */

	machine_output *output;
	void *context;
	bool answering;

	uint32_t stood_for;  /* by the stand-in that libvterm is placing */
	uint32_t repeatable; /* the latest character */
	struct cell *latest; /* its cell, while it can take an accent */
	bool wrap_waits;     /* it took the last column, and the cursor has not moved since */
};

bool machine_init(struct machine *machine, int history_limit, machine_output *output,
		  void *context);
void machine_free(struct machine *machine);

/* Printable ASCII only. */
void machine_print(struct machine *machine, const char *text, size_t size);
/* Any character. One that cannot be printed becomes the replacement character. */
void machine_put(struct machine *machine, uint32_t character);
/* Whether the next character goes to a new line. Only a cursor in the last column can wait so. */
void machine_set_wrap(struct machine *machine, bool waits);
void machine_control(struct machine *machine, char control);
/* The format gives what follows ESC. */
void machine_escape(struct machine *machine, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
VTermPos machine_cursor(const struct machine *machine);

/* Reverse video has no part in it. */
static inline uint8_t machine_erasing_ground(const struct machine *machine)
{
	return machine->manner.pen.background.brightness;
}

#endif
