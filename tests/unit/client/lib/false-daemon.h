/* A handle, and the far end of its socket, which a test plays by hand in the same thread. */
#ifndef KN86_FALSE_DAEMON_H
#define KN86_FALSE_DAEMON_H

#include "client/lib/deck.h"
#include "tests/unit/unit.h"

struct rig {
	char folder[32];
	int listener, peer;
	struct buffer heard;
	struct message command; /* the latest that rig_expect() took */
	struct kn86 *deck;
};

#define SAY(rig, event, ...) \
	rig_say(rig, &(const struct message){ .type = EVENT_##event, __VA_ARGS__ })

/* Goes as far as the hello. */
void rig_dial(struct rig *rig, unsigned flags);
void rig_welcome(struct rig *rig);
/* Both of those, and the handle is then up. */
void rig_open(struct rig *rig, unsigned flags);
void rig_close(struct rig *rig);
void rig_hang_up(struct rig *rig);
/* Lets the handle notice a hang-up and dial again, with no call that reads events. */
void rig_await_hello(struct rig *rig);
/* A whole restart, of which the caller has not yet read. */
void rig_restart(struct rig *rig);

void rig_say(const struct rig *rig, const struct message *event);
void rig_say_bytes(const struct rig *rig, struct span bytes);
/* Flushes, and checks the type of the next command. */
const struct message *rig_expect(struct rig *rig, enum message_type type);
void rig_expect_nothing(struct rig *rig);
const struct kn86_event *rig_expect_event(const struct rig *rig, enum kn86_event_type type);

#endif
