/* The connections that wait: for a turn, or stalled, for a frame or for the wire. */
#ifndef KN86_BACKLOG_H
#define KN86_BACKLOG_H

#include <event2/event.h>
#include <sys/queue.h>

TAILQ_HEAD(waiter_list, waiter);

struct backlog {
	struct waiter_list ready, stalled;
	struct event *timer; /* fires while any is ready */
};

struct waiter {
	struct backlog *backlog;
	struct waiter_list *list; /* or NULL */
	TAILQ_ENTRY(waiter) link;
	struct event *readable; /* off while it waits */
	void *context;
};

void backlog_init(struct backlog *backlog);
void backlog_schedule(struct backlog *backlog);
void backlog_wake_stalled(struct backlog *backlog);

/* Puts it last of those that are ready, unless it is among them. */
void waiter_request_turn(struct waiter *waiter);
void waiter_stall(struct waiter *waiter);
void waiter_cancel(struct waiter *waiter);

#endif
