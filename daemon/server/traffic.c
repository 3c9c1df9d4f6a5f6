#include "daemon/server/traffic.h"

#include "daemon/scene/snapshot.h"
#include "daemon/server/handlers.h"

static void send_traffic(struct client *reader, const struct client *sender, unsigned type,
			 struct span payload, const struct refusal *refusal)
{
	client_send(reader,
		    &(struct message){ .type = EVENT_TRAFFIC,
				       .id = sender->id,
				       .time_us = frame_clock_us(&sender->server->display->clock),
				       .command = (int)type,
				       .reason = refusal ? (int)refusal->reason : KN86_REASON_NONE,
				       .name = span_of(sender->name),
				       .text = span_of(refusal ? refusal->why : NULL),
				       .bits = payload });
}

struct snapshot {
	struct client *recorder;
	const struct client *cartridge;
	struct buffer encoded;
};

static void send_snapshot_command(void *context, const struct message *command)
{
	struct snapshot *snapshot = context;

	if (!message_encode(command, &snapshot->encoded)) {
		client_end(snapshot->recorder, KN86_REASON_LIMIT, "the daemon is out of memory");
		return;
	}
	buffer_consume(&snapshot->encoded, MESSAGE_HEADER_SIZE);
	send_traffic(snapshot->recorder, snapshot->cartridge, command->type,
		     buffer_span(&snapshot->encoded), NULL);
	buffer_consume(&snapshot->encoded, buffer_size(&snapshot->encoded));
}

static void send_snapshot(struct client *recorder, const struct client *cartridge)
{
	struct snapshot snapshot = { .recorder = recorder, .cartridge = cartridge };

	scene_snapshot(&recorder->server->display->scene, cartridge->surface,
		       &(struct command_sink){ send_snapshot_command, &snapshot });
	buffer_free(&snapshot.encoded);
}

/* The cartridge is the one that it records, if any. */
static void admit_loss(struct client *reader, const struct client *cartridge)
{
	if (reader->traffic_lost == 0)
		return;
	client_send(reader, &(struct message){ .type = EVENT_TRAFFIC_LOST,
					       .number = reader->traffic_lost });
	reader->traffic_lost = 0;
	if (cartridge)
		send_snapshot(reader, cartridge);
}

void traffic_resume(struct client *client)
{
	if (client->traffic_lost > 0)
		admit_loss(client, server_find(client->server, client->recorded_id));
}

static void offer(struct client *reader, const struct client *sender, unsigned type,
		  struct span payload, const struct refusal *refusal)
{
	if (reader->traffic_lost > 0 || buffer_size(&reader->out) > MAX_TRAFFIC_QUEUE)
		reader->traffic_lost++;
	else
		send_traffic(reader, sender, type, payload, refusal);
}

static void record(struct client *recorder, const struct client *cartridge, unsigned type,
		   struct span payload, const struct refusal *refusal)
{
	if (type == EVENT_GOODBYE) {
		admit_loss(recorder, cartridge);
		send_traffic(recorder, cartridge, type, payload, refusal);
		recorder->recorded_id = 0;
	} else if (!refusal) {
		/* The two have the same fields, and a replay then needs no capability. */
		offer(recorder, cartridge, type == COMMAND_CIPHER_GRID ? COMMAND_TEXT_PUTS : type,
		      payload, NULL);
	}
}

void traffic_report(const struct client *sender, unsigned type, struct span payload,
		    const struct refusal *refusal)
{
	struct client *reader;

	TAILQ_FOREACH(reader, &sender->server->clients[KN86_ROLE_FIRMWARE], link) {
		if (reader->recorded_id == sender->id)
			record(reader, sender, type, payload, refusal);
		else if (reader->monitors && reader != sender)
			offer(reader, sender, type, payload, refusal);
	}
}

bool handle_monitor(struct client *client, UNUSED const struct message *command,
		    UNUSED struct refusal *refusal)
{
	client->monitors = true;
	client->recorded_id = 0;
	return true;
}

bool handle_record(struct client *client, const struct message *command, struct refusal *refusal)
{
	const struct client *cartridge = client->server->focused;

	if (command->id != 0 && !(cartridge = find_cartridge(client->server, command->id, refusal)))
		return false;
	if (!cartridge)
		return refuse(refusal, KN86_REASON_OUT_OF_RANGE, "no cartridge has the focus");
	client->monitors = false;
	client->recorded_id = cartridge->id;
	send_snapshot(client, cartridge);
	return true;
}
