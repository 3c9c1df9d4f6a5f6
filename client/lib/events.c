/* Hands events to the caller. */
#include <linux/input-event-codes.h>

#include "client/lib/deck.h"
#include "protocol/utf8.h"

static int64_t deadline_after(int timeout_ms)
{
	return timeout_ms < 0 ? NEVER : clock_now() + timeout_ms * NS_PER_MS;
}

static int take(struct kn86 *deck, struct message *event)
{
	if (queue_is_empty(&deck->queue))
		return deck->state == CONNECTION_ENDED ? deck->failure : 0;
	if (!queue_pop(&deck->queue, event))
		return deck_out_of_memory(deck);
	/* The caller now starts the picture afresh. */
	if (event->type == EVENT_WELCOME)
		deck->drawing = deck->torn = false;
	return 1;
}

/* Leaves the queue empty only at the deadline, on a signal, or at the end. */
static void await_event(struct kn86 *deck, int64_t deadline)
{
	deck->deaf_since = 0;
	wire_write(deck);
	while (queue_is_empty(&deck->queue) && deck->state != CONNECTION_ENDED)
		if (!wire_wait(deck, deadline) || clock_now() >= deadline)
			break;
}

int deck_next_message(struct kn86 *deck, struct message *event, int timeout_ms)
{
	await_event(deck, deadline_after(timeout_ms));

	const int result = take(deck, event);
	poller_update(deck);
	return result;
}

/* 0 for what is not the caller's business, or has a value that could lead it out of a table. */
static enum kn86_event_type public_type(const struct kn86 *deck, const struct message *message)
{
	switch (message->type) {
	case EVENT_FRAME_DONE:
		return KN86_EVENT_FRAME;
	case EVENT_FOCUS:
		return KN86_EVENT_FOCUS;
	case EVENT_KEY:
		return message->key <= KEY_MAX && message->choice <= KN86_KEY_REPEAT
			       ? KN86_EVENT_KEY
			       : 0;
	case EVENT_ERROR:
		return KN86_EVENT_ERROR;
	case EVENT_CIPHER:
		return KN86_EVENT_CIPHER;
	case EVENT_GOODBYE:
		return deck->state == CONNECTION_ENDED ? 0 : KN86_EVENT_DISCONNECTED;
	case EVENT_WELCOME:
		return KN86_EVENT_REDRAW;
	case EVENT_LINK:
		return message->choice <= KN86_LINK_DEGRADED ? KN86_EVENT_LINK : 0;
	case EVENT_CLIENT:
		return message->gone ? KN86_EVENT_CARTRIDGE_LEFT : KN86_EVENT_CARTRIDGE_JOINED;
	default:
		return 0;
	}
}

static bool publish(struct kn86 *deck, const struct message *message)
{
	const struct message_spec *command = message_spec(message->command);
	const struct span text = message->type == EVENT_CLIENT ? message->name : message->text;

	deck->event = (struct kn86_event){
		.type = public_type(deck, message),
		.focused = message->on,
		.frame = message->frame,
		.key = message->key,
		.key_state = message->type == EVENT_KEY ? message->choice : 0,
		.reason = message->reason,
		.serial = message->serial,
		.command = command ? command->name : "",
		.text = utf8_printable(text, deck->event_text, sizeof(deck->event_text)),
		.link = message->type == EVENT_LINK ? message->choice : 0,
		.id = message->id,
		.pid = message->pid,
		.uid = message->uid,
	};
	return deck->event.type != 0;
}

int kn86_next_event(struct kn86 *deck, const struct kn86_event **event, int timeout_ms)
{
	const int64_t deadline = deadline_after(timeout_ms);
	struct message message = { 0 };
	int result;

	await_event(deck, deadline);
	while ((result = take(deck, &message)) > 0 && !publish(deck, &message))
		if (clock_now() < deadline)
			await_event(deck, deadline);
	*event = result > 0 ? &deck->event : NULL;
	poller_update(deck);
	return result;
}
