/*
 * A client of the real library that does only what standard input says, so that a test decides
 * even when it reconnects. It reads 'c' and a command's bytes, 's' for kn86_sync(), and 'e' for the
 * events that have come. At the end of its input it disconnects.
 */
#include <stdio.h>
#include <stdlib.h>

#include "client/lib/private.h"

static void send_command(struct kn86 *deck)
{
	uint8_t bytes[256];
	struct message command;

	if (fread(bytes, MESSAGE_HEADER_SIZE, 1, stdin) != 1)
		abort();

	const struct message_header header = message_read_header(bytes);
	const struct span payload = { bytes, header.payload_size };
	if (payload.size > sizeof(bytes) || fread(bytes, 1, payload.size, stdin) != payload.size ||
	    !message_decode(&command, header.type, payload) || deck_send(deck, &command) < 0)
		abort();
}

static void print_events(struct kn86 *deck)
{
	const struct kn86_event *event;

	while (kn86_next_event(deck, &event, 0) > 0) {
		if (event->type == KN86_EVENT_FOCUS)
			printf("focus %d\n", event->focused);
		else if (event->type == KN86_EVENT_KEY)
			printf("key %u %d\n", event->key, event->key_state);
		else if (event->type == KN86_EVENT_TEXT)
			printf("text %s\n", event->text);
		else if (event->type == KN86_EVENT_ERROR)
			printf("refused %s\n", kn86_reason_name(event->reason));
	}
	printf("id %u\n", kn86_get_id(deck));
}

int main(int argc, char **argv)
{
	const bool is_firmware = argc > 1 && strcmp(argv[1], "control") == 0;
	struct kn86 *deck;

	if (kn86_connect(&deck, "puppet", is_firmware ? KN86_CONNECT_FIRMWARE : 0) < 0)
		abort();
	for (int order; (order = getchar()) != EOF; fflush(stdout)) {
		if (order == 'c')
			send_command(deck);
		else if (order == 's')
			printf("%d\n", kn86_sync(deck));
		else
			print_events(deck);
	}
	kn86_disconnect(deck);
	return 0;
}
