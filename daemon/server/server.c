#include "daemon/server/server.h"

#include "daemon/base/timer.h"
#include "daemon/server/frames.h"
#include "daemon/server/view.h"
#include "protocol/utf8.h"

void server_start(struct server *server)
{
	clients_init(&server->clients);
	backlog_init(&server->backlog);
	server->keys = (struct keys){ .clients = &server->clients };
	server->traffic = (struct traffic){ &server->clients, server->clock, server->scene };
	server->focus = (struct focus){ .clients = &server->clients,
					.clock = server->clock,
					.scene = server->scene,
					.pacer = server->pacer,
					.coproc = server->coproc,
					.keys = &server->keys };
}

static void drop_all(struct server *server, struct client_list *list)
{
	for (struct client *client = TAILQ_FIRST(list), *next; client; client = next) {
		next = TAILQ_NEXT(client, link);
		server_drop(server, client);
	}
}

void server_stop(struct server *server)
{
	/* Firmware first, or it would hear that the cartridges had left of their own accord. */
	for (int role = KN86_ROLE_FIRMWARE; role >= KN86_ROLE_CARTRIDGE; role--) {
		drop_all(server, &server->clients.strangers[role]);
		drop_all(server, &server->clients.joined[role]);
	}
	event_destroy(server->backlog.timer);
}

static void announce_cartridge(struct server *server, const struct client *cartridge, bool gone)
{
	struct client *client;

	FOR_EACH_CONTROL(client, &server->clients)
		if (client->control->watches_cartridges)
			client_describe(cartridge, cartridge == server->focus.focused, gone,
					client);
}

static uint32_t unused_id(struct server *server)
{
	do
		server->last_id++;
	while (server->last_id == 0 || clients_find(&server->clients, server->last_id));
	return server->last_id;
}

bool server_welcome(struct server *server, struct client *stranger, const struct message *hello)
{
	struct client *client = stranger;
	const struct connection *connection = &client->connection;

	if (!client_join(client, &server->clients, unused_id(server)))
		return false;
	client->version = min_int(hello->version, PROTOCOL_VERSION);
	utf8_printable(hello->name, client->name, sizeof(client->name));
	log_debug("%s %u \"%s\" joined: pid %d, uid %u", client_role_name(client), client->id,
		  client->name, connection->pid, connection->uid);

	const bool escapes = client_has_escape(client, server->config);
	client_send(client,
		    &(struct message){ .type = EVENT_WELCOME,
				       .magic = PROTOCOL_MAGIC,
				       .version = client->version,
				       .id = client->id,
				       .role = connection->role,
				       .capabilities = escapes ? KN86_CAP_CIPHER_ESCAPE : 0 });
	if (client->cartridge) {
		client->cartridge->claimed_rank = hello->rank;
		scene_add(server->scene, client->cartridge->surface);
		announce_cartridge(server, client, false);
	} else {
		draft_init(&client->control->draft, &server->scene->layer);
		client_send(client,
			    &(struct message){ .type = EVENT_LINK, .choice = server->link });
	}
	return true;
}

static void log_drop(struct server *server, const struct client *client)
{
	const struct connection *connection = &client->connection;
	const struct refusal *goodbye = &connection->goodbye;

	if (goodbye->reason != KN86_REASON_NONE && throttle_pass(&server->drop_log))
		log_info("dropped %s \"%s\" (pid %d, uid %u): %s: %s", client_role_name(client),
			 client->name, connection->pid, connection->uid,
			 keyword_name(reason_words, goodbye->reason), goodbye->why);
	if (client->id)
		log_debug("%s %u left", client_role_name(client), client->id);
}

void server_drop(struct server *server, struct client *client)
{
	client->connection.ending = true;
	log_drop(server, client);
	client_unlist(client, &server->clients);
	if (client->id)
		traffic_report(&server->traffic, client, EVENT_GOODBYE, (struct span){ 0 },
			       &client->connection.goodbye);
	if (client->cartridge) {
		scene_remove(server->scene, client->cartridge->surface,
			     frame_clock_frame(server->clock));
		pacer_invalidate(server->pacer);
		focus_settle(&server->focus);
		announce_cartridge(server, client, true);
	}
	client_destroy(client);
}

void server_take_key(struct server *server, int key, enum kn86_key_state state,
		     const struct client *source)
{
	/* The key that blanked the deck must not wake it by coming up. */
	if ((state == KN86_KEY_DOWN || !server->scene->blank) && idle_wake(server->idle))
		pacer_invalidate(server->pacer);
	else
		keys_route(&server->keys, key, state, source);
}

/* This runs for every frame, so it looks at no hidden cartridge. */
void server_follow_frames(void *context)
{
	struct server *server = context;
	const struct moment now = frame_clock_moment(server->clock);
	const bool awake = !server->scene->blank;
	struct client *client;

	if (awake && server->focus.focused)
		frames_send_if_due(server->focus.focused, server->pacer, now.frame);
	FOR_EACH_CONTROL(client, &server->clients) {
		if (awake)
			frames_send_if_due(client, server->pacer, now.frame);
		view_serve(client, server->compositor, now);
	}
	backlog_wake_stalled(&server->backlog);
}

void server_announce_link(struct server *server, enum kn86_link_state state)
{
	struct client *client;

	if (state == server->link)
		return;
	server->link = state;
	FOR_EACH_CONTROL(client, &server->clients)
		client_send(client, &(struct message){ .type = EVENT_LINK, .choice = state });
}
