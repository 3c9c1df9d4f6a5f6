/* Gets the buffered commands to the daemon. */
#include <errno.h>

#include "client/lib/deck.h"

enum {
	DEAF_SECONDS = 1 /* well within the time that the daemon gives a client to read */
};

static int time_out(struct kn86 *deck)
{
	return deck_fail(deck, -ETIMEDOUT, "the daemon at %s has stopped: run kn86ctl doctor",
			 deck->address.sun_path);
}

/* Reads meanwhile, since the daemon stops reading a client that does not. */
static int write_all(struct kn86 *deck)
{
	while (deck->backlog && deck->state == CONNECTION_UP) {
		const int64_t deadline = clock_now() + deck->patience;
		const size_t left = buffer_size(&deck->out);

		while (buffer_size(&deck->out) == left) {
			if (clock_now() >= deadline)
				return time_out(deck);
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
	if (deck->poller.epoll < 0)
		read_for_the_deaf(deck);

	const int error = deck->flags & KN86_CONNECT_NONBLOCK ? 0 : write_all(deck);
	poller_update(deck);
	return deck->state == CONNECTION_ENDED ? deck->failure : error;
}

int kn86_present(struct kn86 *deck)
{
	return SEND(deck, PRESENT);
}

int kn86_request_frame(struct kn86 *deck)
{
	return SEND(deck, REQUEST_FRAME);
}

static int await_synced(struct kn86 *deck)
{
	wire_write(deck);

	const int error = write_all(deck);
	if (error)
		return error;

	const int64_t deadline = clock_now() + deck->patience;
	while (deck->syncing && deck->state == CONNECTION_UP)
		if (wire_read(deck, 0) == -EAGAIN || (deck->syncing && clock_now() >= deadline))
			return time_out(deck);
	return deck->syncing ? -ENOTCONN : 0;
}

int kn86_sync(struct kn86 *deck)
{
	deck->deaf_since = 0;
	if (deck->state != CONNECTION_UP) {
		/* Even if this brings the daemon back, what came before has not been shown. */
		kn86_flush(deck);
		return deck->state == CONNECTION_ENDED
			       ? deck->failure
			       : deck_fail(deck, -ENOTCONN, "the daemon at %s is away",
					   deck->address.sun_path);
	}

	/* Set first: buffering the command may flush it, and read the answer. */
	deck->sync_serial = deck->serial + 1;
	deck->syncing = true;

	int error = SEND(deck, SYNC);
	if (!error)
		error = await_synced(deck);
	deck->syncing = false;
	poller_update(deck);
	return error && deck->state == CONNECTION_ENDED ? deck->failure : error;
}
