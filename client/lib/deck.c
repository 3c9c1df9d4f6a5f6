/* The life of a handle. */
#include "client/lib/deck.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "protocol/utf8.h"

enum {
	KNOWN_FLAGS = KN86_CONNECT_FIRMWARE | KN86_CONNECT_NONBLOCK | KN86_CONNECT_ONCE,
	/* Longer than a watchdog needs to replace a daemon that hangs. */
	PATIENCE_SECONDS = 30,
};

static const char out_of_memory[] = "out of memory";

struct kn86 *deck_create(const char *name, unsigned flags)
{
	struct kn86 *deck = calloc(1, sizeof(*deck));

	if (!deck)
		return NULL;
	deck->name = strndup(name ? name : "", MESSAGE_MAX_TEXT);
	if (!deck->name) {
		free(deck);
		return NULL;
	}
	deck->flags = flags;
	deck->socket = deck->poller.epoll = deck->poller.timer = -1;
	deck->patience = PATIENCE_SECONDS * NS_PER_SECOND;
	deck_fail(deck, 0, "no error");
	return deck;
}

int deck_fail(struct kn86 *deck, int error, const char *format, ...)
{
	char text[DECK_TEXT_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	utf8_printable(span_of(text), deck->error, sizeof(deck->error));
	return error;
}

int deck_out_of_memory(struct kn86 *deck)
{
	return deck_fail(deck, -ENOMEM, "%s", out_of_memory);
}

int kn86_connect_at(struct kn86 **deck, const char *runtime_dir, const char *name, unsigned flags)
{
	struct kn86 *made = *deck = deck_create(name, flags);

	if (!made)
		return -ENOMEM;

	const int socket = flags & ~KNOWN_FLAGS
				   ? deck_fail(made, -EINVAL, "unknown connect flags %#x", flags)
				   : address_search(made, runtime_dir);
	if (socket < 0)
		connection_end(made, socket);
	else
		connection_greet(made, socket);
	while (made->state == CONNECTION_GREETING)
		wire_wait(made, NEVER);
	/* What came before the connection ended is still there for kn86_next_event(). */
	return made->was_up ? 0 : made->failure;
}

int kn86_connect(struct kn86 **deck, const char *name, unsigned flags)
{
	return kn86_connect_at(deck, NULL, name, flags);
}

void kn86_disconnect(struct kn86 *deck)
{
	if (!deck)
		return;
	poller_close(&deck->poller);
	if (deck->state == CONNECTION_UP)
		kn86_flush(deck);
	connection_end(deck, -ENOTCONN);
	buffer_free(&deck->out);
	buffer_free(&deck->in);
	queue_free(&deck->queue);
	restore_free(&deck->restore);
	free(deck->name);
	free(deck);
}

const char *kn86_strerror(const struct kn86 *deck)
{
	return deck ? deck->error : out_of_memory;
}

uint32_t kn86_get_id(const struct kn86 *deck)
{
	return deck->id;
}

unsigned kn86_get_capabilities(const struct kn86 *deck)
{
	return deck->capabilities;
}

uint32_t kn86_get_serial(const struct kn86 *deck)
{
	return deck->serial;
}
