/* Finds the known word that a mistyped one was most likely meant to be. */
#ifndef KN86_SUGGEST_H
#define KN86_SUGGEST_H

#include "protocol/util.h"

struct suggestion {
	struct span typed;
	const char *best; /* NULL while none is close */
	size_t distance;
};

/* Only the first word of a known name counts, and its case does not. */
void suggestion_offer(struct suggestion *suggestion, const char *known);

#endif
