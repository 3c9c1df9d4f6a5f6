/* For the project's own tools, which link the library statically. None of it is exported. */
#ifndef KN86_PRIVATE_H
#define KN86_PRIVATE_H

#include <sys/un.h>

#include "kn86client.h"
#include "protocol/message.h"

/*
 * Buffers any command; every public command goes through here. A present also flushes.
 * A blit or a print that is too large for one message leaves as several.
 */
int deck_send(struct kn86 *deck, const struct message *command);

/*
 * kn86_next_event() for events as they come off the wire, unknown ones aside. A lost daemon
 * shows as EVENT_GOODBYE with KN86_REASON_NONE, and its return as EVENT_WELCOME. The spans are
 * valid until the next call.
 */
int deck_next_message(struct kn86 *deck, struct message *event, int timeout_ms);

enum {
	DECK_MAX_ADDRESSES = 2
};

/*
 * The sockets that kn86_connect_at() tries for these arguments, in order. Returns their number,
 * or -ENAMETOOLONG.
 */
int deck_addresses(const char *runtime_dir, unsigned flags,
		   struct sockaddr_un addresses[DECK_MAX_ADDRESSES]);

#endif
