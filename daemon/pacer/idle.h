/* Blanks the deck when no key has come for a while. */
#ifndef KN86_IDLE_H
#define KN86_IDLE_H

#include "daemon/config/config.h"
#include "daemon/pacer/clock.h"
#include "daemon/scene/scene.h"

struct idle {
	const struct config *config;
	const struct frame_clock *clock;
	struct scene *scene;
	int64_t since; /* a frame */
};

void idle_restart(struct idle *idle);
/* Restarts the idle time too. Returns whether the deck was blank. */
bool idle_wake(struct idle *idle);
/* Blanks the deck if that is due. Returns the frame at which it will be, or NEVER. */
int64_t idle_check(struct idle *idle, int64_t frame);

#endif
