#include "daemon/server/backlog.h"

#include "protocol/util.h"

#define TURN_NS (TURN_US * NS_PER_US)

void backlog_init(struct backlog *backlog)
{
	for (int role = 0; role < ROLES; role++)
		TAILQ_INIT(&backlog->ready[role]);
	TAILQ_INIT(&backlog->stalled);
}

int backlog_count(const struct backlog *backlog, enum kn86_role role)
{
	const struct waiter *waiter;
	int count = 0;

	TAILQ_FOREACH(waiter, &backlog->ready[role], link)
		count++;
	return count;
}

bool backlog_is_empty(const struct backlog *backlog)
{
	return TAILQ_EMPTY(&backlog->ready[KN86_ROLE_CARTRIDGE]) &&
	       TAILQ_EMPTY(&backlog->ready[KN86_ROLE_FIRMWARE]);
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
}

static bool is_ready(const struct waiter *waiter)
{
	return waiter->list == &waiter->backlog->ready[waiter->role];
}

void waiter_request_turn(struct waiter *waiter)
{
	if (!is_ready(waiter))
		enqueue(waiter, &waiter->backlog->ready[waiter->role]);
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

void waiter_charge(struct waiter *waiter, int64_t turn_ns)
{
	/* What kept nobody waiting is owed to nobody. */
	if (backlog_is_empty(waiter->backlog))
		waiter->debt_ns = 0;
	else if (turn_ns > TURN_NS)
		waiter->debt_ns += turn_ns - TURN_NS;
}

static struct waiter *offer_turn(struct waiter *waiter)
{
	waiter_cancel(waiter);
	if (waiter->debt_ns < TURN_NS)
		return waiter;
	waiter->debt_ns -= TURN_NS;
	waiter_request_turn(waiter);
	return NULL;
}

struct waiter *backlog_take_firmware(struct backlog *backlog)
{
	struct waiter *first = TAILQ_FIRST(&backlog->ready[KN86_ROLE_FIRMWARE]);

	return first ? offer_turn(first) : NULL;
}

static struct waiter *first_but(const struct waiter_list *list, const struct waiter *left_out)
{
	struct waiter *first = TAILQ_FIRST(list);

	return first && first == left_out ? TAILQ_NEXT(first, link) : first;
}

struct waiter *backlog_take_favourite(struct backlog *backlog, struct waiter *favourite)
{
	const bool is_due = favourite && is_ready(favourite) &&
			    (!backlog->favourite_went_last ||
			     !first_but(&backlog->ready[KN86_ROLE_CARTRIDGE], favourite));

	backlog->favourite_went_last = is_due;
	return is_due ? offer_turn(favourite) : NULL;
}

struct waiter *backlog_take_other(struct backlog *backlog, const struct waiter *favourite)
{
	struct waiter *first;

	while ((first = first_but(&backlog->ready[KN86_ROLE_CARTRIDGE], favourite)))
		if (offer_turn(first))
			return first;
	return NULL;
}
