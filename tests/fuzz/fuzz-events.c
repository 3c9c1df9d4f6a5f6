/* The library's event reader. The first byte sets the size of the pieces that the rest comes in. */
#include <linux/input-event-codes.h>
#include <sys/socket.h>
#include <unistd.h>

#include "client/lib/deck.h"
#include "protocol/utf8.h"
#include "tests/fuzz/fuzz.h"

static void assert_printable(const char *text)
{
	char again[DECK_TEXT_SIZE];

	assert(strcmp(utf8_printable(span_of(text), again, sizeof(again)), text) == 0);
}

static void assert_typable(const char *text)
{
	char again[DECK_TEXT_SIZE];

	assert(strcmp(utf8_typable(span_of(text), again, sizeof(again)), text) == 0);
}

static int read_events(struct kn86 *deck)
{
	const struct kn86_event *event;
	int result;

	while ((result = kn86_next_event(deck, &event, 0)) > 0) {
		assert(event->type >= KN86_EVENT_FRAME && event->type <= KN86_EVENT_TEXT);
		assert(event->key <= KEY_MAX && event->key_state <= KN86_KEY_REPEAT);
		assert(event->link <= KN86_LINK_DEGRADED);
		assert_printable(kn86_reason_name(event->reason));
		assert_printable(event->command);
		if (event->type == KN86_EVENT_TEXT)
			assert_typable(event->text);
		else
			assert_printable(event->text);
	}
	return result;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct kn86 *deck = deck_create("fuzz", KN86_CONNECT_ONCE);
	const size_t piece = size > 0 ? 1 + (size_t)data[0] * data[0] : 1;
	int ends[2];

	const int paired = socketpair(AF_UNIX, SOCK_STREAM, 0, ends);
	assert(deck && paired == 0);
	wire_greet(deck, ends[0]);
	for (size_t at = 1; at < size && read_events(deck) == 0; at += piece)
		send(ends[1], data + at, min_size(piece, size - at), MSG_NOSIGNAL | MSG_DONTWAIT);
	close(ends[1]);
	while (read_events(deck) == 0)
		continue;
	assert_printable(kn86_strerror(deck));
	kn86_disconnect(deck);
	return 0;
}
