#include "daemon/server/turn.h"

#include <errno.h>
#include <sys/socket.h>

#include "daemon/base/timer.h"
#include "daemon/server/admission.h"
#include "daemon/server/dispatch.h"
#include "daemon/server/traffic.h"

enum {
	READ_SIZE = 64 * 1024
};

enum outcome {
	HAS_MORE,
	NEEDS_BYTES,
	STALLED,
	CLOGGED,
};

static void enqueue(struct client *client, struct client_list *queue)
{
	turn_cancel(client);
	client->queue = queue;
	TAILQ_INSERT_TAIL(queue, client, queue_link);
	event_del(client->readable);
}

/* A timer, so that the sockets and the frame clock are polled between any two such turns. */
static void schedule_backlog(struct server *server)
{
	if (!TAILQ_EMPTY(&server->backlog))
		event_add(server->backlog_timer, &(struct timeval){ 0 });
}

void turn_request(struct client *client)
{
	if (client->queue == &client->server->backlog)
		return;
	enqueue(client, &client->server->backlog);
	schedule_backlog(client->server);
}

void turn_cancel(struct client *client)
{
	if (client->queue)
		TAILQ_REMOVE(client->queue, client, queue_link);
	client->queue = NULL;
}

static bool receive(struct client *client)
{
	const size_t size = client->id ? READ_SIZE : MAX_HELLO_PAYLOAD;
	uint8_t *room = buffer_reserve(&client->in, size);

	if (!room) {
		client_end(client, KN86_REASON_LIMIT, "the daemon is out of memory");
		return false;
	}

	const ssize_t count = recv(client->fd, room, size, 0);
	if (count > 0)
		buffer_commit(&client->in, count);
	else if (count == 0 || (errno != EAGAIN && errno != EINTR))
		client_end(client, KN86_REASON_NONE, "");
	return count > 0;
}

static enum outcome take_message(struct client *client)
{
	if (client->to_skip > 0) {
		const size_t skipped = min_size(client->to_skip, buffer_size(&client->in));

		buffer_consume(&client->in, skipped);
		client->to_skip -= (uint32_t)skipped;
	}

	const struct span held = buffer_span(&client->in);
	if (held.size < MESSAGE_HEADER_SIZE)
		return NEEDS_BYTES;

	const struct message_header header = message_read_header(held.data);
	if (!client->id && !admission_expects(client, header))
		return HAS_MORE;
	if (client->id && dispatch_refuses_unread(client, header)) {
		buffer_consume(&client->in, MESSAGE_HEADER_SIZE);
		client->to_skip = header.payload_size;
		return HAS_MORE;
	}
	if (held.size - MESSAGE_HEADER_SIZE < header.payload_size)
		return NEEDS_BYTES;

	const struct span payload = { held.data + MESSAGE_HEADER_SIZE, header.payload_size };
	if (!client->id)
		admission_greet(client, payload);
	else if (!dispatch_command(client, header.type, payload))
		return STALLED;
	buffer_consume(&client->in, MESSAGE_HEADER_SIZE + payload.size);
	return HAS_MORE;
}

static enum outcome work(struct client *client)
{
	const int64_t ends_ns = monotonic_ns() + TURN_US * NS_PER_US;
	bool has_read = false;

	while (!client->ending) {
		if (client_is_clogged(client) && (client_flush(client), client_is_clogged(client)))
			return CLOGGED;

		const enum outcome outcome = take_message(client);
		if (outcome == NEEDS_BYTES && !has_read && receive(client))
			has_read = true;
		else if (outcome != HAS_MORE)
			return outcome;
		else if (buffer_size(&client->in) > 0 && monotonic_ns() >= ends_ns)
			break;
	}
	return HAS_MORE;
}

static void wait_for_reader(struct client *client)
{
	event_del(client->readable);
	if (client->surface)
		timer_set(client->deadline, monotonic_ns() + CLOG_MS * NS_PER_MS);
}

static void take_turn(struct client *client)
{
	struct display *display = client->server->display;

	turn_cancel(client);
	const enum outcome outcome = work(client);

	if (client->ending) {
		client_destroy(client);
		display_flush(display);
		return;
	}
	if (outcome == HAS_MORE)
		turn_request(client);
	else if (outcome == STALLED)
		enqueue(client, &client->server->stalled);
	else if (outcome == CLOGGED)
		wait_for_reader(client);
	else if (event_add(client->readable, NULL) < 0)
		client_end(client, KN86_REASON_LIMIT, "the daemon is out of memory");

	display_flush(display);
	if (outcome != CLOGGED && !client->socket_is_full)
		client_flush(client);
}

void turn_serve_backlog(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
	struct server *server = context;

	if (!TAILQ_EMPTY(&server->backlog))
		take_turn(TAILQ_FIRST(&server->backlog));
	schedule_backlog(server);
}

void turn_on_readable(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
	take_turn(context);
}

/* Returns whether the client has read anything. */
static bool write_queued(struct client *client)
{
	const bool was_clogged = client_is_clogged(client);
	const bool has_read = client_flush(client);

	if (was_clogged && (has_read || client->deaf)) {
		event_del(client->deadline);
		turn_request(client);
	}
	return has_read;
}

void turn_on_writable(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
	struct client *client = context;

	write_queued(client);
	if (client->socket_is_full)
		return;
	if (client->focus_is_untold)
		client_tell_focus(client);
	traffic_resume(client);
}

void turn_on_deadline(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
	struct client *client = context;

	if (!client->id)
		client_end(client, KN86_REASON_LIMIT, "it did not say hello in time");
	else if (!write_queued(client))
		client_end(client, KN86_REASON_LIMIT, "it does not read its events");
}
