/* What a new daemon is told on a client's behalf. All zeros is nothing. */
#ifndef KN86_RESTORE_H
#define KN86_RESTORE_H

#include "protocol/message.h"

enum {
	RESTORE_MODE = KN86_SPRITES, /* the slots below it are the sprites */
	RESTORE_SPLIT,
	RESTORE_JOIN,
	RESTORE_PATTERN,
	RESTORE_MODAL, /* off too, which spares the new daemon its wait for a holder */
	RESTORE_SLOTS
};

struct restore {
	struct buffer commands[RESTORE_SLOTS]; /* encoded */
	size_t sprite_sizes[KN86_SPRITES], sprite_memory;
	bool wants_frame, disabled;
};

/* Keeps a command that sets such state, unless the daemon refuses it. False: out of memory. */
bool restore_note(struct restore *restore, const struct message *command, bool firmware);
/* Appends the commands. Returns their number, or -ENOMEM. */
int restore_replay(const struct restore *restore, struct buffer *out);
void restore_free(struct restore *restore);

#endif
