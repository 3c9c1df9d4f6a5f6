#include "daemon/server/backlog.h"

void backlog_init(struct backlog *backlog)
{
	TAILQ_INIT(&backlog->ready);
	TAILQ_INIT(&backlog->stalled);
}

/* A timer, so that the sockets and the frame clock are polled between any two such turns. */
void backlog_schedule(struct backlog *backlog)
{
	if (!TAILQ_EMPTY(&backlog->ready))
		event_add(backlog->timer, &(struct timeval){ 0 });
}

void waiter_cancel(struct waiter *waiter)
{
	if (waiter->list)
		TAILQ_REMOVE(waiter->list, waiter, link);
	waiter->list = NULL;
}

static void enqueue(struct waiter *waiter, struct waiter_list *list)
{
	waiter_cancel(waiter);
	waiter->list = list;
	TAILQ_INSERT_TAIL(list, waiter, link);
	event_del(waiter->readable);
}

void waiter_request_turn(struct waiter *waiter)
{
	if (waiter->list == &waiter->backlog->ready)
		return;
	enqueue(waiter, &waiter->backlog->ready);
	backlog_schedule(waiter->backlog);
}

void waiter_stall(struct waiter *waiter)
{
	enqueue(waiter, &waiter->backlog->stalled);
}

void backlog_wake_stalled(struct backlog *backlog)
{
	while (!TAILQ_EMPTY(&backlog->stalled))
		waiter_request_turn(TAILQ_FIRST(&backlog->stalled));
}
