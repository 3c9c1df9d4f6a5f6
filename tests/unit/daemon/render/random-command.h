#ifndef KN86_RANDOM_COMMAND_H
#define KN86_RANDOM_COMMAND_H

#include "protocol/message.h"

enum {
	RANDOM_SPRITES = 4
};

/* A drawing command, with room for its spans. */
struct random_command {
	struct message message;
	uint8_t text[200], bits[1024], mask[1024];
};

/* Mostly valid, often at an edge, and sometimes at the 16-bit extremes. */
void random_command(uint64_t *seed, bool for_layer, struct random_command *command);

#endif
