/* Where keys go. Whoever was told that a key went down is told that it came up, and nobody else. */
#ifndef KN86_KEYS_H
#define KN86_KEYS_H

#include "daemon/server/client.h"

/* The source is the connection that injected the key, or NULL for a keyboard. */
void keys_route(struct server *server, int key, enum kn86_key_state state,
		const struct client *source);
void keys_release_all(struct client *client);

#endif
