/* Commands for what is behind the Pico: the OLED and the sound chip. */
#include "daemon/server/handlers.h"
#include "protocol/codepage.h"

/* Only as the code page can show it, so that no listener is handed a control character. */
static void repeat_to_escapees(const struct server *server, struct span fragment)
{
	uint8_t glyphs[TICKER_LENGTH];
	uint8_t text[sizeof(glyphs) * UTF8_MAX];
	struct client *cartridge;

	if (server->display->config->cipher_escape_user == NO_USER)
		return;

	const size_t count = codepage_from_utf8(fragment, glyphs, sizeof(glyphs));
	const struct message event = { .type = EVENT_CIPHER,
				       .text = { text, codepage_to_utf8(glyphs, count, text) } };
	/* A talkative cartridge must not get a slow listener dropped: that one misses fragments. */
	TAILQ_FOREACH(cartridge, &server->clients[KN86_ROLE_CARTRIDGE], link)
		if (client_has_escape(cartridge) && buffer_size(&cartridge->out) < CLOG_SIZE / 2)
			client_send(cartridge, &event);
}

bool handle_cipher_emit(struct client *client, const struct message *command,
			UNUSED struct refusal *refusal)
{
	struct oled *oled = &client->server->display->scene.oled;

	if (oled_speak(oled, command->text, client->surface ? client->id : 0))
		repeat_to_escapees(client->server, command->text);
	return true;
}

bool handle_oled_context(struct client *client, const struct message *command,
			 UNUSED struct refusal *refusal)
{
	struct display *display = client->server->display;

	scene_set_context(&display->scene, client->surface, command->text,
			  frame_clock_frame(&display->clock));
	return true;
}

bool handle_oled_cover(struct client *client, const struct message *command,
		       struct refusal *refusal)
{
	struct display *display = client->server->display;

	return oled_cover(&display->scene.oled, command, frame_clock_frame(&display->clock),
			  refusal);
}

bool handle_sound(struct client *client, const struct message *command, struct refusal *refusal)
{
	struct coproc *coproc = client->server->display->coproc;

	if (!in_range(refusal, "register", command->reg, 0, KN86_PSG_REGISTERS - 1))
		return false;
	if (command->type == COMMAND_PSG_WRITE)
		coproc_psg_write(coproc, (uint8_t)command->reg, (uint8_t)command->value);
	else if (command->type == COMMAND_PSG_BULK_WRITE)
		coproc_psg_bulk_write(coproc, command->bits.data);
	else
		coproc_psg_reset(coproc);
	client->has_played = true;
	return true;
}
