/* The keyboard of kn86ctl watch: a few keys of its own, until the person types on the deck. */
#ifndef KN86_WATCH_KEYS_H
#define KN86_WATCH_KEYS_H

#include "client/kn86ctl/session.h"

struct watch_keys {
	/* These are the caller's to set. */
	struct session *session;
	bool can_scroll, daemon_is_away;

	bool typing, after_switch, quit;
	int first_line;
	/* The start of a key. It is taken as it stands at the deadline, which is otherwise NEVER.
	 */
	uint8_t pending[256];
	size_t pending_size;
	int64_t deadline;
};

/* Call it when standard input is readable. */
void watch_keys_read(struct watch_keys *keys);
void watch_keys_time_out(struct watch_keys *keys);

#endif
