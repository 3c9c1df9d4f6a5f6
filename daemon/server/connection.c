#include "daemon/server/client.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/base/timer.h"
#include "daemon/server/traffic.h"
#include "daemon/server/turn.h"
#include "protocol/utf8.h"

static struct client_list *list_of(const struct client *client)
{
	return client->id ? &client->server->clients[client->role]
			  : &client->server->strangers[client->role];
}

struct client *client_create(struct server *server, int fd, enum kn86_role role)
{
	struct client *client = malloc(sizeof(*client));
	struct ucred peer;
	socklen_t size = sizeof(peer);

	if (!client || getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size) < 0) {
		free(client);
		close(fd);
		return NULL;
	}
	*client = (struct client){
		.server = server,
		.role = role,
		.uid = peer.uid,
		.pid = peer.pid,
		.fd = fd,
		.readable =
			event_new(server->base, fd, EV_READ | EV_PERSIST, turn_on_readable, client),
		.writable = event_new(server->base, fd, EV_WRITE, turn_on_writable, client),
		.deadline = evtimer_new(server->base, turn_on_deadline, client),
	};
	TAILQ_INSERT_TAIL(list_of(client), client, link);
	if (!client->readable || !client->writable || !client->deadline ||
	    event_add(client->readable, NULL) < 0) {
		client_destroy(client);
		return NULL;
	}
	timer_set(client->deadline, monotonic_ns() + HANDSHAKE_MS * NS_PER_MS);
	return client;
}

static uint32_t unused_id(struct server *server)
{
	do
		server->last_id++;
	while (server->last_id == 0 || server_find(server, server->last_id));
	return server->last_id;
}

bool client_join(struct client *client, const struct message *hello)
{
	struct server *server = client->server;
	const uint32_t id = unused_id(server);

	if (client->role == KN86_ROLE_CARTRIDGE && (client->surface = surface_create(id)))
		scene_add(&server->display->scene, client->surface);
	else if (client->role == KN86_ROLE_FIRMWARE &&
		 (client->draft = malloc(sizeof(struct draft))))
		draft_init(client->draft);
	else
		return false;

	TAILQ_REMOVE(list_of(client), client, link);
	client->id = id;
	TAILQ_INSERT_TAIL(list_of(client), client, link);
	event_del(client->deadline);
	utf8_printable(hello->name, client->name, sizeof(client->name));
	client->claimed_rank = hello->rank;
	client->joined_ns = monotonic_ns();
	log_debug("%s %u \"%s\" joined: pid %d, uid %u", keyword_name(role_words, client->role), id,
		  client->name, client->pid, client->uid);

	client_send(client,
		    &(struct message){
			    .type = EVENT_WELCOME,
			    .magic = PROTOCOL_MAGIC,
			    .version = PROTOCOL_VERSION,
			    .id = id,
			    .role = client->role,
			    .capabilities = client_has_escape(client) ? KN86_CAP_CIPHER_ESCAPE : 0,
		    });
	if (client->surface)
		server_announce_cartridge(server, client, false);
	else
		client_send(client,
			    &(struct message){ .type = EVENT_LINK, .choice = server->link });
	return true;
}

void client_end(struct client *client, enum kn86_reason reason, const char *why)
{
	if (client->ending)
		return;
	client->ending = true;
	refuse(&client->goodbye, reason, "%s", why);
	turn_request(client);
}

static void say_goodbye(struct client *client)
{
	const struct refusal *goodbye = &client->goodbye;
	const int room = MAX_CONTROL_QUEUE;

	if (goodbye->reason != KN86_REASON_NONE) {
		if (throttle_pass(&client->server->drop_log))
			log_info("dropped %s \"%s\" (pid %d, uid %u): %s: %s",
				 keyword_name(role_words, client->role), client->name, client->pid,
				 client->uid, keyword_name(reason_words, goodbye->reason),
				 goodbye->why);
		message_encode(&(struct message){ .type = EVENT_GOODBYE,
						  .reason = goodbye->reason,
						  .text = span_of(goodbye->why) },
			       &client->out);
	}
	if (buffer_size(&client->out) == 0)
		return;
	/* The last words must fit now, even in a socket that is full. */
	setsockopt(client->fd, SOL_SOCKET, SO_SNDBUF, &room, sizeof(room));
	send(client->fd, buffer_span(&client->out).data, buffer_size(&client->out), MSG_NOSIGNAL);
}

static void leave_scene(struct client *client)
{
	struct server *server = client->server;
	struct display *display = server->display;

	scene_remove(&display->scene, client->surface, frame_clock_frame(&display->clock));
	display_invalidate(display);
	server_follow_focus(server);
	server_announce_cartridge(server, client, true);
	surface_destroy(client->surface);
}

void client_destroy(struct client *client)
{
	client->ending = true;
	say_goodbye(client);
	TAILQ_REMOVE(list_of(client), client, link);
	if (client->id) {
		log_debug("%s %u left", keyword_name(role_words, client->role), client->id);
		traffic_report(client, EVENT_GOODBYE, (struct span){ 0 }, &client->goodbye);
	}
	if (client->surface)
		leave_scene(client);

	turn_cancel(client);
	event_destroy(client->readable);
	event_destroy(client->writable);
	event_destroy(client->deadline);
	close(client->fd);
	buffer_free(&client->in);
	buffer_free(&client->out);
	free(client->draft);
	free(client->view);
	free(client);
}

void client_send(struct client *client, const struct message *event)
{
	const size_t most = client->surface ? MAX_CARTRIDGE_QUEUE : MAX_CONTROL_QUEUE;

	if (client->ending || client->deaf)
		return;
	if (buffer_size(&client->out) > most)
		client_end(client, KN86_REASON_LIMIT, "it does not read its events");
	else if (!message_encode(event, &client->out))
		client_end(client, KN86_REASON_LIMIT, "the daemon is out of memory");
	else if (!client->socket_is_full)
		event_active(client->writable, EV_WRITE, 0);
}

bool client_flush(struct client *client)
{
	const struct span queued = buffer_span(&client->out);

	if (queued.size == 0)
		return false;

	const ssize_t sent = send(client->fd, queued.data, queued.size, MSG_NOSIGNAL);
	if (sent > 0) {
		buffer_consume(&client->out, sent);
	} else if (errno != EAGAIN && errno != EINTR) {
		/* What a dead cartridge still had to draw would go with its surface anyway. */
		if (client->surface)
			client_end(client, KN86_REASON_NONE, "");
		client->deaf = true;
		buffer_free(&client->out);
	}

	client->socket_is_full = buffer_size(&client->out) > 0;
	if (client->socket_is_full)
		event_add(client->writable, NULL);
	else if (client->out.capacity > MESSAGE_MAX_PAYLOAD)
		buffer_free(&client->out);
	return sent > 0;
}

bool client_is_clogged(const struct client *client)
{
	return buffer_size(&client->out) >= CLOG_SIZE;
}

bool client_has_escape(const struct client *client)
{
	const uid_t user = client->server->display->config->cipher_escape_user;

	return client->role == KN86_ROLE_CARTRIDGE && user != NO_USER && client->uid == user;
}

/* Others can move the focus without end, so one that is not reading hears only the latest. */
void client_tell_focus(struct client *cartridge)
{
	cartridge->focus_is_untold = cartridge->socket_is_full;
	if (!cartridge->focus_is_untold)
		client_send(cartridge,
			    &(struct message){ .type = EVENT_FOCUS,
					       .on = cartridge == cartridge->server->focused,
					       .rank = cartridge->surface->rank });
}

void client_describe(const struct client *subject, bool gone, struct client *listener)
{
	client_send(listener, &(struct message){ .type = EVENT_CLIENT,
						 .id = subject->id,
						 .pid = subject->pid,
						 .uid = subject->uid,
						 .role = subject->role,
						 .on = subject == subject->server->focused,
						 .gone = gone,
						 .number = subject->refused,
						 .name = span_of(subject->name) });
}
