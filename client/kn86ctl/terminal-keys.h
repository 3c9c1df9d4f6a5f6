/* Works out, from the bytes that a terminal sends, which key was pressed. */
#ifndef KN86_TERMINAL_KEYS_H
#define KN86_TERMINAL_KEYS_H

#include <stdbool.h>

#include "protocol/util.h"

/* All zeros for bytes that mean nothing known. */
struct typed_key {
	int key; /* its evdev code on a US keyboard, or 0 for a character that is not there */
	unsigned modifiers;
	uint32_t keysym;
	struct span text; /* within the input; empty for a chord */
};

/*
 * Takes one key off input that is not empty. Returns false, and takes nothing, if the input ends
 * partway through a key and more may come: Escape is also how other keys begin.
 */
bool terminal_key_take(struct span *input, bool more_may_come, struct typed_key *typed);

#endif
