#include "daemon/server/voice.h"

#include "protocol/codepage.h"

/* Only as the code page can show it, so that no listener is handed a control character. */
static void repeat_to_escapees(struct span fragment, const struct clients *clients,
			       const struct config *config)
{
	uint8_t glyphs[TICKER_LENGTH];
	uint8_t text[sizeof(glyphs) * UTF8_MAX];
	struct client *cartridge;

	if (config->cipher_escape_user == NO_USER)
		return;

	const size_t count = codepage_from_utf8(fragment, glyphs, sizeof(glyphs));
	const struct message event = { .type = EVENT_CIPHER,
				       .text = { text, codepage_to_utf8(glyphs, count, text) } };
	/* A talkative cartridge must not get a slow listener dropped: that one misses fragments. */
	FOR_EACH_CARTRIDGE(cartridge, clients)
		if (client_has_escape(cartridge, config) &&
		    buffer_size(&cartridge->connection.out) < CLOG_SIZE / 2)
			client_send(cartridge, &event);
}

void voice_speak(const struct client *speaker, struct span fragment, struct oled *oled,
		 const struct clients *clients, const struct config *config)
{
	if (oled_speak(oled, fragment, speaker->cartridge ? speaker->id : 0))
		repeat_to_escapees(fragment, clients, config);
}

bool voice_play(struct client *client, const struct message *command, struct coproc *coproc,
		struct refusal *refusal)
{
	if (!in_range(refusal, "register", command->reg, 0, KN86_PSG_REGISTERS - 1))
		return false;
	if (command->type == COMMAND_PSG_WRITE)
		coproc_psg_write(coproc, (uint8_t)command->reg, (uint8_t)command->value);
	else if (command->type == COMMAND_PSG_BULK_WRITE)
		coproc_psg_bulk_write(coproc, command->bits.data);
	else
		coproc_psg_reset(coproc);
	if (client->cartridge)
		client->cartridge->has_played = true;
	return true;
}
