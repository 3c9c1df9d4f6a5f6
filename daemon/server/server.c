#include "daemon/server/server.h"

#include "daemon/base/timer.h"
#include "daemon/server/keys.h"
#include "daemon/server/turn.h"
#include "daemon/server/view.h"

static void send_frame_if_due(struct client *client)
{
	struct display *display = client->server->display;

	if (client->frame_ticket == 0 || display->scene.blank ||
	    !display_has_shown(display, client->frame_ticket))
		return;
	client->frame_ticket = 0;
	client_send(client, &(struct message){ .type = EVENT_FRAME_DONE,
					       .frame = frame_clock_frame(&display->clock) });
}

/* This runs for every frame, so it looks at no hidden cartridge. */
static void on_progress(void *context)
{
	struct server *server = context;
	struct client *control;

	if (server->focused)
		send_frame_if_due(server->focused);
	TAILQ_FOREACH(control, &server->clients[KN86_ROLE_FIRMWARE], link) {
		send_frame_if_due(control);
		view_serve(control);
	}
	server_wake_stalled(server);
}

bool server_start(struct server *server, struct event_base *base, struct display *display)
{
	server->base = base;
	server->display = display;
	display->progressed = on_progress;
	display->context = server;
	for (int role = 0; role < ROLES; role++) {
		TAILQ_INIT(&server->strangers[role]);
		TAILQ_INIT(&server->clients[role]);
	}
	TAILQ_INIT(&server->backlog);
	TAILQ_INIT(&server->stalled);
	server->backlog_timer = evtimer_new(base, turn_serve_backlog, server);
	return server->backlog_timer != NULL;
}

bool server_listen(struct server *server, const int fds[ROLES])
{
	for (int role = 0; role < ROLES; role++)
		if (!listener_start(&server->listeners[role], server, role, fds[role]))
			return false;
	return true;
}

static void destroy_all(struct client_list *list)
{
	for (struct client *client = TAILQ_FIRST(list), *next; client; client = next) {
		next = TAILQ_NEXT(client, link);
		client_destroy(client);
	}
}

void server_stop(struct server *server)
{
	/* Firmware first, or it would hear that the cartridges had left of their own accord. */
	for (int role = KN86_ROLE_FIRMWARE; role >= KN86_ROLE_CARTRIDGE; role--) {
		listener_stop(&server->listeners[role]);
		destroy_all(&server->strangers[role]);
		destroy_all(&server->clients[role]);
	}
	event_destroy(server->backlog_timer);
}

struct client *server_find(const struct server *server, uint32_t id)
{
	struct client *client;

	for (int role = 0; role < ROLES; role++)
		TAILQ_FOREACH(client, &server->clients[role], link)
			if (client->id == id)
				return client;
	return NULL;
}

void server_follow_focus(struct server *server)
{
	const struct surface *surface = server->display->scene.focused;
	struct client *before = server->focused;

	if (before ? before->surface == surface : !surface)
		return;
	server->focused = surface ? server_find(server, surface->id) : NULL;
	display_invalidate(server->display);

	if (before) {
		if (before->has_played)
			coproc_silence(server->display->coproc);
		before->has_played = false;
		keys_release_all(before);
		client_tell_focus(before);
	}
	if (server->focused)
		client_tell_focus(server->focused);
}

void server_wake_stalled(struct server *server)
{
	while (!TAILQ_EMPTY(&server->stalled))
		turn_request(TAILQ_FIRST(&server->stalled));
}

void server_announce_link(struct server *server, enum kn86_link_state state)
{
	struct client *control;

	if (state == server->link)
		return;
	server->link = state;
	TAILQ_FOREACH(control, &server->clients[KN86_ROLE_FIRMWARE], link)
		client_send(control, &(struct message){ .type = EVENT_LINK, .choice = state });
}

void server_announce_cartridge(struct server *server, const struct client *cartridge, bool gone)
{
	struct client *control;

	TAILQ_FOREACH(control, &server->clients[KN86_ROLE_FIRMWARE], link)
		if (control->watches_cartridges)
			client_describe(cartridge, gone, control);
}
