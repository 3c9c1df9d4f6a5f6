/* Which cartridge has the screen, and with it the keys and the sound. */
#ifndef KN86_FOCUS_H
#define KN86_FOCUS_H

#include "daemon/pacer/pacer.h"
#include "daemon/server/keys.h"

struct focus {
	const struct clients *clients;
	const struct frame_clock *clock;
	struct scene *scene;
	struct pacer *pacer;
	struct coproc *coproc;
	struct keys *keys;

	struct client *focused;
	int64_t last_rank;
};

/* Gives the focus to the one that should have it, and tells those concerned. */
void focus_settle(struct focus *focus);
void focus_tell(const struct focus *focus, struct client *client);
/* Enters a cartridge in the focus order, at its first present. */
void focus_rank(struct focus *focus, struct client *client);
bool focus_pin(struct focus *focus, uint32_t id, struct refusal *refusal);

#endif
