/* Commands that draw, present, and keep time with the frames. */
#include "daemon/base/timer.h"
#include "daemon/server/handlers.h"

/* Tickets that stand for a moment, and not for a change. */
#define NEXT_FRAME UINT64_C(1)
#define NEXT_TICK UINT64_MAX

/* Far short of overflowing a time stamp. */
#define MAX_TICKS (INT64_C(1) << 48)

bool handle_drawing(struct client *client, const struct message *command, struct refusal *refusal)
{
	if (client->draft)
		return pen_draw(&client->draft->pen, command, refusal);
	return surface_draw(client->surface, command, &client->server->display->config->font,
			    refusal);
}

/* Ranks are times, so they hold across a restart. A claim can only lower one's own. */
static int64_t first_rank(const struct client *client)
{
	struct server *server = client->server;
	const int64_t now = monotonic_ns();

	if (client->claimed_rank > 0 && client->claimed_rank < now)
		return client->claimed_rank;
	server->last_rank = now > server->last_rank ? now : server->last_rank + 1;
	return server->last_rank;
}

bool handle_present(struct client *client, UNUSED const struct message *command,
		    UNUSED struct refusal *refusal)
{
	struct server *server = client->server;
	struct display *display = server->display;

	if (client->draft) {
		draft_present(client->draft, &display->scene.layer);
	} else if (client->surface->rank == 0) {
		const struct client *focused = server->focused;

		scene_rank(&display->scene, client->surface, first_rank(client),
			   frame_clock_frame(&display->clock));
		server_follow_focus(server);
		if (server->focused == focused)
			client_tell_focus(client);
	}
	if (client->surface)
		scene_present(&display->scene, client->surface);
	if (client->draft || client == server->focused)
		display_present(display);
	return true;
}

bool handle_sync(struct client *client, UNUSED const struct message *command,
		 UNUSED struct refusal *refusal)
{
	client_send(client, &(struct message){ .type = EVENT_SYNCED, .serial = client->serial });
	return true;
}

bool handle_request_frame(struct client *client, UNUSED const struct message *command,
			  UNUSED struct refusal *refusal)
{
	struct display *display = client->server->display;
	const bool hidden =
		display->scene.blank || (client->surface && client != client->server->focused);

	if (client->frame_ticket == 0)
		client->frame_ticket = display->clock.manual ? NEXT_TICK
				       : hidden		     ? NEXT_FRAME
							     : display_request_frame(display);
	return true;
}

static void grant_frame(struct client *client, uint64_t ticket)
{
	if (client && client->frame_ticket == NEXT_TICK)
		client->frame_ticket = ticket;
}

bool handle_tick(struct client *client, const struct message *command, struct refusal *refusal)
{
	struct server *server = client->server;
	struct display *display = server->display;
	struct client *control;

	if (!display->clock.manual)
		return refuse(refusal, KN86_REASON_UNSUPPORTED,
			      "the clock is real; start kn86d with --clock manual");
	if (command->count == 0)
		return true;
	if (display->clock.ticks > MAX_TICKS)
		return refuse(refusal, KN86_REASON_LIMIT, "the manual clock has run out");
	display->clock.ticks += command->count;

	const uint64_t ticket = display_invalidate(display);
	grant_frame(server->focused, ticket);
	TAILQ_FOREACH(control, &server->clients[KN86_ROLE_FIRMWARE], link)
		grant_frame(control, ticket);
	display_flush(display);
	return true;
}
