/* The keyboard of kn86ctl watch: a few keys of its own, until the person types on the deck. */
#ifndef KN86_WATCH_KEYS_H
#define KN86_WATCH_KEYS_H

#include "client/kn86ctl/scroll.h"
#include "client/kn86ctl/session.h"

struct watch_keys {
	/* These are the caller's to set. */
	struct session *session;
	struct scroll *scroll;
	bool can_scroll, daemon_is_away;

	bool typing;	/* it may start so */
	bool has_typed; /* since the typing began; until then Ctrl+C is a signal */
	bool after_switch, quit;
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
