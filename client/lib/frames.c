/* Ends a frame, asks for the next, and waits until it shows. */
#include <errno.h>

#include "client/lib/deck.h"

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

	const int error = flush_backlog(deck);
	if (error)
		return error;

	const int64_t deadline = clock_now() + deck->patience;
	while (deck->syncing && deck->state == CONNECTION_UP)
		if (wire_read(deck, 0) == -EAGAIN || (deck->syncing && clock_now() >= deadline))
			return flush_time_out(deck);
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
