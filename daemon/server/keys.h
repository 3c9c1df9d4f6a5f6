/* Where keys go. Whoever was told that a key went down is told that it came up, and nobody else. */
#ifndef KN86_KEYS_H
#define KN86_KEYS_H

#include "daemon/server/client.h"

struct keys {
	const struct clients *clients;
	struct client *holder; /* of the keys that nobody has reserved, or NULL */
};

/* The source is the connection that injected the key, or NULL for a keyboard. */
void keys_route(struct keys *keys, int key, enum kn86_key_state state, const struct client *source);
/* Releases what the last holder has down. */
void keys_give(struct keys *keys, struct client *holder);
void keys_reserve(struct client *client, int key, bool reserved);

#endif
