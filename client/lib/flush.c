/* Gets the buffered commands to the daemon. */
#include <errno.h>

#include "client/lib/deck.h"

enum {
	DEAF_SECONDS = 1 /* well within the time that the daemon gives a client to read */
};

int flush_time_out(struct kn86 *deck)
{
	return deck_fail(deck, -ETIMEDOUT, "the daemon at %s has stopped: run kn86ctl doctor",
			 deck->address.sun_path);
}

/* Reads meanwhile, since the daemon stops reading a client that does not. */
int flush_backlog(struct kn86 *deck)
{
	while (deck->backlog && deck->state == CONNECTION_UP) {
		const int64_t deadline = clock_now() + deck->patience;
		const size_t left = buffer_size(&deck->out);

		/* The last look comes after the deadline, which the caller may have slept through.
		 */
		for (bool is_late = false; buffer_size(&deck->out) == left;) {
			if (is_late)
				return flush_time_out(deck);
			is_late = clock_now() >= deadline;
			wire_wait(deck, deadline);
		}
	}
	return 0;
}

/* Saves a caller that never reads events from being dropped. The coarse clock is no system call. */
static void read_for_the_deaf(struct kn86 *deck)
{
	const int64_t now = clock_read(CLOCK_MONOTONIC_COARSE);

	if (!deck->deaf_since) {
		deck->deaf_since = now;
	} else if (now - deck->deaf_since >= DEAF_SECONDS * NS_PER_SECOND) {
		deck->deaf_since = now;
		wire_drain(deck);
	}
}

int kn86_flush(struct kn86 *deck)
{
	if (deck->state == CONNECTION_AWAY || deck->state == CONNECTION_GREETING)
		wire_wait(deck, 0);
	wire_write(deck);
	/* The daemon may be waiting for us to read, before it reads on. */
	if (deck->backlog)
		wire_drain(deck);
	else
		read_for_the_deaf(deck);

	const int error = deck->flags & KN86_CONNECT_NONBLOCK ? 0 : flush_backlog(deck);
	poller_update(deck);
	return deck->state == CONNECTION_ENDED ? deck->failure : error;
}
