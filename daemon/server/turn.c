#include "daemon/server/turn.h"

#include <unistd.h>

#include "daemon/base/timer.h"
#include "daemon/server/admission.h"
#include "daemon/server/dispatch.h"

enum {
	READ_SIZE = 64 * 1024
};

enum outcome {
	HAS_MORE,
	NEEDS_BYTES,
	STALLED,
	CLOGGED,
};

static enum outcome take_message(struct server *server, struct client *client)
{
	struct connection *connection = &client->connection;

	if (connection->to_skip > 0) {
		const size_t skipped = min_size(connection->to_skip, buffer_size(&connection->in));

		buffer_consume(&connection->in, skipped);
		connection->to_skip -= (uint32_t)skipped;
	}

	const struct span held = buffer_span(&connection->in);
	if (held.size < MESSAGE_HEADER_SIZE)
		return NEEDS_BYTES;

	const struct message_header header = message_read_header(held.data);
	if (!client->id && !admission_expects(client, header))
		return HAS_MORE;
	if (client->id && dispatch_refuses_unread(server, client, header)) {
		buffer_consume(&connection->in, MESSAGE_HEADER_SIZE);
		connection->to_skip = header.payload_size;
		return HAS_MORE;
	}
	if (held.size - MESSAGE_HEADER_SIZE < header.payload_size)
		return NEEDS_BYTES;

	const struct span payload = { held.data + MESSAGE_HEADER_SIZE, header.payload_size };
	enum progress progress = PROGRESS_DONE;

	if (client->id)
		progress = dispatch_command(server, client, header.type, payload);
	else
		admission_greet(server, client, payload);
	if (progress == PROGRESS_DONE)
		buffer_consume(&connection->in, MESSAGE_HEADER_SIZE + payload.size);
	return progress == PROGRESS_NONE ? STALLED : HAS_MORE;
}

static bool stays_clogged(struct connection *connection)
{
	if (connection_is_clogged(connection))
		connection_flush(connection);
	return connection_is_clogged(connection);
}

static enum outcome work(struct server *server, struct client *client)
{
	struct connection *connection = &client->connection;
	const int64_t ends_ns = client->id ? monotonic_ns() + TURN_US * NS_PER_US : 0;
	bool has_read = false;

	while (!connection->ending) {
		if (stays_clogged(connection))
			return CLOGGED;

		const enum outcome outcome = take_message(server, client);
		if (outcome == NEEDS_BYTES && !has_read &&
		    connection_receive(connection, client->id ? READ_SIZE : MAX_HELLO_PAYLOAD))
			has_read = true;
		else if (outcome != HAS_MORE)
			return outcome;
		else if (buffer_size(&connection->in) > 0 && monotonic_ns() >= ends_ns)
			break;
	}
	return HAS_MORE;
}

static void wait_for_reader(struct connection *connection)
{
	event_del(connection->readable);
	if (connection->role == KN86_ROLE_CARTRIDGE)
		timer_set(connection->deadline, monotonic_ns() + CLOG_MS * NS_PER_MS);
}

static void take_turn(struct server *server, struct client *client)
{
	struct connection *connection = &client->connection;

	waiter_cancel(&connection->waiter);
	/* Firmware's last words count. A dead cartridge's would only play on, and hold the screen.
	 */
	if (client->cartridge && connection->is_behind && connection_has_hung_up(connection))
		connection_end(connection, KN86_REASON_NONE, "");

	const int64_t start_ns = working_ns();
	const enum outcome outcome = work(server, client);

	waiter_charge(&connection->waiter, working_ns() - start_ns);
	connection->is_behind = outcome != NEEDS_BYTES;
	if (connection->ending) {
		server_drop(server, client);
		pacer_flush(server->pacer);
		return;
	}
	if (outcome == HAS_MORE)
		waiter_request_turn(&connection->waiter);
	else if (outcome == STALLED)
		waiter_stall(&connection->waiter);
	else if (outcome == CLOGGED)
		wait_for_reader(connection);
	else if (event_add(connection->readable, NULL) < 0)
		connection_end(connection, KN86_REASON_LIMIT, OUT_OF_MEMORY);

	pacer_flush(server->pacer);
	if (outcome != CLOGGED && !connection->socket_is_full)
		connection_flush(connection);
}

static struct waiter *favourite(const struct server *server)
{
	return server->focus.focused ? &server->focus.focused->connection.waiter : NULL;
}

void turns_serve(struct server *server)
{
	struct backlog *backlog = &server->backlog;
	const struct waiter *waiter;

	for (int left = backlog_count(backlog, KN86_ROLE_FIRMWARE); left > 0; left--)
		if ((waiter = backlog_take_firmware(backlog)))
			take_turn(server, waiter->context);

	if ((waiter = backlog_take_favourite(backlog, favourite(server)))) {
		take_turn(server, waiter->context);
		return;
	}
	/* Short turns share a round, or hang-ups would come faster than they go, and hold seats. */
	const int64_t ends_ns = monotonic_ns() + TURN_US * NS_PER_US;
	while ((waiter = backlog_take_other(backlog, favourite(server)))) {
		take_turn(server, waiter->context);
		if (monotonic_ns() >= ends_ns)
			break;
	}
}

/* A hello is cheap, and is heard at once so that no rush of strangers can push it out. */
static void on_readable(struct server *server, struct client *client)
{
	struct connection *connection = &client->connection;

	if (!client->id)
		take_turn(server, client);
	else if (connection->waiter.list)
		event_del(connection->readable);
	else
		waiter_request_turn(&connection->waiter);
}

/* Returns whether the client has read anything. */
static bool write_queued(struct connection *connection)
{
	const bool was_clogged = connection_is_clogged(connection);
	const bool has_read = connection_flush(connection);

	if (was_clogged && (has_read || connection->deaf)) {
		event_del(connection->deadline);
		waiter_request_turn(&connection->waiter);
	}
	return has_read;
}

static void catch_up(struct server *server, struct client *client)
{
	write_queued(&client->connection);
	if (client->connection.socket_is_full)
		return;
	if (client->cartridge)
		focus_catch_up(&server->focus, client);
	if (client->control)
		traffic_resume(&server->traffic, client);
}

static void on_event(UNUSED evutil_socket_t fd, short what, void *context)
{
	struct client *client = context;
	struct connection *connection = &client->connection;

	if (what & EV_READ)
		on_readable(client->server, client);
	else if (what & EV_WRITE)
		catch_up(client->server, client);
	else if (!client->id)
		connection_end(connection, KN86_REASON_LIMIT, "it did not say hello in time");
	else if (!write_queued(connection))
		connection_end(connection, KN86_REASON_LIMIT, "it does not read its events");
}

void turns_admit(struct server *server, int fd, enum kn86_role role)
{
	admission_make_way(server, role);

	struct client *client = client_create(&server->clients, role);
	if (!client) {
		close(fd);
		return;
	}
	client->server = server;
	client->connection.waiter.backlog = &server->backlog;
	if (!connection_open(&client->connection, server->base, fd, on_event))
		server_drop(server, client);
}
