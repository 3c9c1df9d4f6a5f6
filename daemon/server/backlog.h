/*
 * Whose turn it is. A connection waits here for a turn or, stalled, for a frame or for the wire.
 * One that overruns a turn owes the time, and pays by letting the others go first.
 */
#ifndef KN86_BACKLOG_H
#define KN86_BACKLOG_H

#include <stdbool.h>
#include <sys/queue.h>

#include "daemon/server/limits.h"

TAILQ_HEAD(waiter_list, waiter);

struct backlog {
	struct waiter_list ready[ROLES], stalled;
	bool favourite_went_last;
};

struct waiter {
	struct backlog *backlog;
	enum kn86_role role;
	void *context;

	struct waiter_list *list; /* or NULL */
	TAILQ_ENTRY(waiter) link;
	int64_t debt_ns;
};

void backlog_init(struct backlog *backlog);
int backlog_count(const struct backlog *backlog, enum kn86_role role);
bool backlog_is_empty(const struct backlog *backlog);
void backlog_wake_stalled(struct backlog *backlog);
/* The first in line, taken off. NULL if there is none, or if it paid with this turn instead. */
struct waiter *backlog_take_firmware(struct backlog *backlog);
/* Ask once a round. While other cartridges wait, every other round is theirs, and this is NULL. */
struct waiter *backlog_take_favourite(struct backlog *backlog, struct waiter *favourite);
/* The next of the other cartridges. NULL only if none is ready. */
struct waiter *backlog_take_other(struct backlog *backlog, const struct waiter *favourite);

/* Puts it last of those that are ready, unless it is among them. */
void waiter_request_turn(struct waiter *waiter);
void waiter_stall(struct waiter *waiter);
void waiter_cancel(struct waiter *waiter);
void waiter_charge(struct waiter *waiter, int64_t turn_ns);

#endif
