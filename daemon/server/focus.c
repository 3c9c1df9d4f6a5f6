/* Firmware's commands over the bars, the panel and the other clients. */
#include "daemon/server/handlers.h"

bool handle_bars(struct client *client, const struct message *command, struct refusal *refusal)
{
	struct display *display = client->server->display;

	return bars_set(&display->scene.bars, command, frame_clock_frame(&display->clock), refusal);
}

bool handle_phosphor(struct client *client, const struct message *command,
		     UNUSED struct refusal *refusal)
{
	struct display *display = client->server->display;

	if (display->phosphor != (enum kn86_phosphor)command->choice)
		display_set_look(display, command->choice);
	return true;
}

bool handle_blanking(struct client *client, const struct message *command,
		     UNUSED struct refusal *refusal)
{
	display_set_blank(client->server->display, command->type == COMMAND_BLANK);
	return true;
}

bool handle_hand_over(struct client *client, const struct message *command,
		      UNUSED struct refusal *refusal)
{
	struct display *display = client->server->display;
	const enum output_state before = display->output->state;

	display->output->ops->set_released(display->output, command->type == COMMAND_RELEASE);
	if (display->output->state != before)
		display_output_changed(display);
	return true;
}

struct client *find_cartridge(const struct server *server, uint32_t id, struct refusal *refusal)
{
	struct client *found = server_find(server, id);

	if (found && found->surface)
		return found;
	refuse(refusal, KN86_REASON_OUT_OF_RANGE, "no cartridge has the id %u", id);
	return NULL;
}

bool handle_focus(struct client *client, const struct message *command, struct refusal *refusal)
{
	struct server *server = client->server;
	struct display *display = server->display;
	const struct client *chosen = NULL;

	if (command->id != KN86_FOCUS_AUTO &&
	    !(chosen = find_cartridge(server, command->id, refusal)))
		return false;
	display->scene.pinned = chosen ? chosen->surface : NULL;
	scene_refocus(&display->scene, frame_clock_frame(&display->clock));
	server_follow_focus(server);
	return true;
}

bool handle_kick(struct client *client, const struct message *command, struct refusal *refusal)
{
	struct client *kicked = server_find(client->server, command->id);

	if (!kicked)
		return refuse(refusal, KN86_REASON_OUT_OF_RANGE, "no client has the id %u",
			      command->id);
	client_end(kicked, KN86_REASON_KICKED, "firmware ended the connection");
	if (kicked != client)
		client_destroy(kicked);
	return true;
}
