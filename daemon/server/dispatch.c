#include "daemon/server/dispatch.h"

#include "daemon/server/handlers.h"
#include "daemon/server/traffic.h"

enum {
	LOGGED_REFUSALS = 3 /* of each client */
};

enum rule_flag {
	/* Who may. */
	CARTRIDGE = 1 << 0,
	FOCUSED = 1 << 1, /* a cartridge, while it has the focus */
	ESCAPE = 1 << 2,  /* a cartridge with cipher-main-grid-escape */
	FIRMWARE = 1 << 3,
	ANYONE = CARTRIDGE | FIRMWARE,

	OWN_ROWS = 1 << 4, /* a cartridge may not name the firmware's rows */

	/* What it waits for. */
	AFTER_OWN_FRAME = 1 << 5,
	AFTER_ANY_FRAME = 1 << 6,
	AFTER_SOUND = 1 << 7,

	SHOWS = 1 << 8, /* it changes a display with no present */
};

static const struct rule {
	unsigned flags;
	command_handler *handle;
} rules[FIRST_EVENT] = {
	[COMMAND_PRESENT] = { ANYONE, handle_present },
	[COMMAND_SYNC] = { ANYONE | AFTER_OWN_FRAME, handle_sync },
	[COMMAND_REQUEST_FRAME] = { ANYONE, handle_request_frame },
	[COMMAND_DISPLAY_SET_MODE] = { CARTRIDGE, handle_drawing },
	[COMMAND_DISPLAY_SET_SPLIT] = { CARTRIDGE, handle_drawing },

	[COMMAND_TEXT_ATTR] = { ANYONE, handle_drawing },
	[COMMAND_TEXT_PUTS] = { ANYONE | OWN_ROWS, handle_drawing },
	[COMMAND_TEXT_PUTC] = { ANYONE | OWN_ROWS, handle_drawing },
	[COMMAND_TEXT_RESTYLE] = { ANYONE | OWN_ROWS, handle_drawing },
	[COMMAND_TEXT_CLEAR] = { ANYONE, handle_drawing },
	[COMMAND_TEXT_ERASE] = { ANYONE | OWN_ROWS, handle_drawing },
	[COMMAND_TEXT_BOX] = { ANYONE | OWN_ROWS, handle_drawing },
	[COMMAND_TEXT_CURSOR] = { CARTRIDGE | OWN_ROWS, handle_drawing },
	[COMMAND_TEXT_REGION] = { CARTRIDGE | OWN_ROWS, handle_drawing },
	[COMMAND_TEXT_SCROLL] = { CARTRIDGE, handle_drawing },
	[COMMAND_TEXT_PRINT] = { CARTRIDGE, handle_drawing },

	[COMMAND_GFX_CLEAR] = { CARTRIDGE, handle_drawing },
	[COMMAND_GFX_PIXEL] = { CARTRIDGE, handle_drawing },
	[COMMAND_GFX_LINE] = { CARTRIDGE, handle_drawing },
	[COMMAND_GFX_RECT] = { CARTRIDGE, handle_drawing },
	[COMMAND_GFX_CIRCLE] = { CARTRIDGE, handle_drawing },
	[COMMAND_GFX_TEXT] = { CARTRIDGE, handle_drawing },
	[COMMAND_GFX_BLIT] = { CARTRIDGE, handle_drawing },
	[COMMAND_SPRITE_DEFINE] = { CARTRIDGE, handle_drawing },
	[COMMAND_DRAW_SPRITE] = { CARTRIDGE, handle_drawing },

	[COMMAND_CIPHER_EMIT] = { FOCUSED | FIRMWARE | SHOWS, handle_cipher_emit },
	[COMMAND_CIPHER_GRID] = { ESCAPE | OWN_ROWS, handle_drawing },
	[COMMAND_OLED_CONTEXT] = { FOCUSED | FIRMWARE | SHOWS, handle_oled_context },
	[COMMAND_PSG_WRITE] = { FOCUSED | FIRMWARE | AFTER_SOUND, handle_sound },
	[COMMAND_PSG_BULK_WRITE] = { FOCUSED | FIRMWARE | AFTER_SOUND, handle_sound },
	[COMMAND_PSG_RESET] = { FOCUSED | FIRMWARE | AFTER_SOUND, handle_sound },

	[COMMAND_BARS] = { FIRMWARE | SHOWS, handle_bars },
	[COMMAND_STATUS_SET_BATTERY] = { FIRMWARE | SHOWS, handle_bars },
	[COMMAND_STATUS_SET_MODE] = { FIRMWARE | SHOWS, handle_bars },
	[COMMAND_STATUS_SET_HINT] = { FIRMWARE | SHOWS, handle_bars },
	[COMMAND_STATUS_SET_TIMER] = { FIRMWARE | SHOWS, handle_bars },
	[COMMAND_ACTION_SET] = { FIRMWARE | SHOWS, handle_bars },
	[COMMAND_OLED_SET_ROW] = { FIRMWARE | SHOWS, handle_oled_cover },
	[COMMAND_OLED_CLEAR] = { FIRMWARE | SHOWS, handle_oled_cover },
	[COMMAND_PHOSPHOR] = { FIRMWARE, handle_phosphor },

	[COMMAND_KEY] = { FIRMWARE, handle_key },
	[COMMAND_KEY_RESERVE] = { FIRMWARE, handle_key_reserve },
	[COMMAND_BLANK] = { FIRMWARE, handle_blanking },
	[COMMAND_UNBLANK] = { FIRMWARE, handle_blanking },
	[COMMAND_RELEASE] = { FIRMWARE, handle_hand_over },
	[COMMAND_ACQUIRE] = { FIRMWARE, handle_hand_over },
	[COMMAND_FOCUS] = { FIRMWARE, handle_focus },
	[COMMAND_KICK] = { FIRMWARE, handle_kick },
	[COMMAND_TICK] = { FIRMWARE, handle_tick },

	[COMMAND_GET_STATUS] = { FIRMWARE, handle_get_status },
	[COMMAND_GET_STATS] = { FIRMWARE, handle_get_stats },
	[COMMAND_GET_CLIENTS] = { FIRMWARE, handle_get_clients },
	[COMMAND_GET_TEXT] = { FIRMWARE, handle_get_text },
	[COMMAND_GET_PIXELS] = { FIRMWARE | AFTER_ANY_FRAME, handle_get_pixels },
	[COMMAND_REQUEST_VIEW] = { FIRMWARE, handle_request_view },
	[COMMAND_WATCH_CARTRIDGES] = { FIRMWARE, handle_watch_cartridges },
	[COMMAND_MONITOR] = { FIRMWARE, handle_monitor },
	[COMMAND_RECORD] = { FIRMWARE, handle_record },
};

static bool is_permitted(const struct client *client, unsigned flags, struct refusal *refusal)
{
	if (client->role == KN86_ROLE_FIRMWARE)
		return flags & FIRMWARE ||
		       refuse(refusal, KN86_REASON_NOT_PERMITTED,
			      "this is for cartridges; open a cartridge connection for it");
	if (flags & FOCUSED)
		return client == client->server->focused ||
		       refuse(refusal, KN86_REASON_NOT_FOCUSED,
			      "only the focused cartridge may do this; a first present takes the "
			      "focus");
	if (flags & ESCAPE)
		return client_has_escape(client) ||
		       refuse(refusal, KN86_REASON_NOT_PERMITTED,
			      "uid %u does not have cipher-main-grid-escape", client->uid);
	return flags & CARTRIDGE || refuse(refusal, KN86_REASON_NOT_PERMITTED,
					   "only firmware may do this: connect to control.sock, as "
					   "kn86ctl draw --firmware does");
}

static bool keeps_to_own_rows(const struct message *command, struct refusal *refusal)
{
	const int end = command->type == COMMAND_TEXT_REGION
				? command->bottom
				: command->row + max_int(command->h, 1) - 1;
	const int first = min_int(command->row, end), last = max_int(command->row, end);
	const int next_bar = first <= STATUS_ROW ? STATUS_ROW : ACTION_ROW;

	return next_bar < first || next_bar > last ||
	       refuse(refusal, KN86_REASON_ROW_AUTHORITY,
		      "row %d is the firmware's; a cartridge has rows %d to %d", next_bar,
		      KN86_FIRST_ROW, KN86_LAST_ROW);
}

static bool has_known_words(const struct message *command, struct refusal *refusal)
{
	for (const struct field *field = message_spec(command->type)->fields; field->name;
	     field++) {
		if (field->kind != FIELD_KEYWORD && field->kind != FIELD_ATTRS &&
		    field->kind != FIELD_KEY)
			continue;

		const int value = (int)field_get(field, command);
		const bool known =
			field->kind == FIELD_KEYWORD ? keyword_name(field->words, value) != NULL
			: field->kind == FIELD_ATTRS ? value <= CELL_ATTRS >> CELL_FLAG_SHIFT
						     : value <= KEY_MAX;
		if (!known)
			return refuse(refusal, KN86_REASON_OUT_OF_RANGE, "%s cannot be %d",
				      field->name, value);
	}
	return true;
}

/* In the order of the reasons: the first that fits is the one reported. */
static bool is_allowed(const struct client *client, const struct message *command,
		       struct refusal *refusal)
{
	const unsigned flags = rules[command->type].flags;
	const bool rows_are_guarded = flags & OWN_ROWS && client->role == KN86_ROLE_CARTRIDGE;

	return is_permitted(client, flags, refusal) &&
	       (!rows_are_guarded || keeps_to_own_rows(command, refusal)) &&
	       has_known_words(command, refusal);
}

static bool must_wait(struct client *client, unsigned flags)
{
	struct display *display = client->server->display;

	if (flags & AFTER_SOUND)
		return !coproc_sound_has_room(display->coproc);
	if (!(flags & (AFTER_OWN_FRAME | AFTER_ANY_FRAME)))
		return false;

	/* Taken once, or a busy cartridge could keep this one waiting for ever. */
	if (flags & AFTER_ANY_FRAME && !client->ticket_is_taken)
		client->ticket = display->issued;
	display_flush(display);
	client->ticket_is_taken =
		display_is_visible(display) && !display_has_shown(display, client->ticket);
	return client->ticket_is_taken;
}

static void report_refusal(struct client *client, unsigned type, struct span payload,
			   const struct refusal *refusal)
{
	const struct message_spec *spec = message_spec(type);

	if (++client->refused <= LOGGED_REFUSALS && throttle_pass(&client->server->refusal_log))
		log_info("refused %s from %s %u \"%s\": %s: %s", spec ? spec->name : "a command",
			 keyword_name(role_words, client->role), client->id, client->name,
			 keyword_name(reason_words, refusal->reason), refusal->why);
	client_send(client, &(struct message){ .type = EVENT_ERROR,
					       .serial = client->serial,
					       .command = (int)type,
					       .reason = refusal->reason,
					       .text = span_of(refusal->why) });
	traffic_report(client, type, payload, refusal);
}

bool dispatch_refuses_unread(struct client *client, struct message_header header)
{
	struct refusal refusal;

	client->has_spoken = true;
	if (header.type >= ARRAY_LENGTH(rules) || !rules[header.type].handle)
		refuse(&refusal, KN86_REASON_UNSUPPORTED,
		       "this daemon takes no command 0x%02x here", header.type);
	else if (header.payload_size <= MESSAGE_MAX_PAYLOAD)
		return false;
	else if (is_permitted(client, rules[header.type].flags, &refusal))
		refuse(&refusal, KN86_REASON_LIMIT, "the payload has %u bytes, and may have %d",
		       header.payload_size, MESSAGE_MAX_PAYLOAD);

	client->serial++;
	report_refusal(client, header.type, (struct span){ 0 }, &refusal);
	return true;
}

bool dispatch_command(struct client *client, unsigned type, struct span payload)
{
	struct display *display = client->server->display;
	const struct rule *rule = &rules[type];
	struct message command;
	struct refusal refusal;

	if (!message_decode(&command, type, payload)) {
		refuse(&refusal, KN86_REASON_MALFORMED, "%zu bytes are not the fields of %s",
		       payload.size, message_spec(type)->name);
		client_end(client, refusal.reason, refusal.why);
		return true;
	}

	const bool allowed = is_allowed(client, &command, &refusal);
	if (allowed && must_wait(client, rule->flags))
		return false;

	const uint64_t issued = display->issued;
	client->serial++;
	if (!allowed || !rule->handle(client, &command, &refusal)) {
		report_refusal(client, type, payload, &refusal);
		return true;
	}
	if (rule->flags & SHOWS)
		display_invalidate(display);
	if (display->issued != issued)
		client->ticket = display->issued;
	traffic_report(client, type, payload, NULL);
	return true;
}
