#include "daemon/server/voice.h"

#include "daemon/base/timer.h"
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
	if (speaker->cartridge)
		speaker->cartridge->surface->unspoken.length = 0;
	if (oled_speak(oled, fragment, client_as_owner(speaker)))
		repeat_to_escapees(fragment, clients, config);
}

void voice_keep(struct cartridge *cartridge, struct span fragment)
{
	if (fragment.size > 0)
		ticker_set(&cartridge->surface->unspoken, fragment, 0);
}

void voice_speak_kept(const struct client *speaker, struct oled *oled,
		      const struct clients *clients, const struct config *config)
{
	const struct ticker *kept = &speaker->cartridge->surface->unspoken;
	uint8_t text[TICKER_LENGTH * UTF8_MAX];

	voice_speak(speaker,
		    (struct span){ text, codepage_to_utf8(kept->glyphs, kept->length, text) }, oled,
		    clients, config);
}

static bool make_tone(struct sound_command *sound, const struct message *tone, int clock,
		      struct refusal *refusal)
{
	/* Those whose period, once rounded, is from 1 to the longest. */
	const int lowest = 2 * (clock / TONE_DIVIDER) / (2 * LONGEST_PERIOD + 1) + 1;
	const int highest = min_int(2 * (clock / TONE_DIVIDER), UINT16_MAX);

	if (!in_range(refusal, "channel", tone->channel, 0, KN86_CHANNELS - 1) ||
	    !in_range(refusal, "frequency", tone->hz, lowest, highest) ||
	    !in_range(refusal, "volume", tone->value, 0, KN86_FULL_VOLUME))
		return false;
	*sound = sound_tone(tone->channel, (2 * (clock / TONE_DIVIDER) / tone->hz + 1) / 2,
			    tone->ms > 0 ? tone->value : 0, monotonic_ns() + tone->ms * NS_PER_MS);
	return true;
}

static bool make_sound(struct sound_command *sound, const struct message *command, int clock,
		       struct refusal *refusal)
{
	if (command->type == COMMAND_TONE)
		return make_tone(sound, command, clock, refusal);
	if (!in_range(refusal, "register", command->reg, 0, KN86_PSG_REGISTERS - 1))
		return false;
	if (command->type == COMMAND_PSG_WRITE)
		*sound = sound_write(command->reg, (uint8_t)command->value);
	else if (command->type == COMMAND_PSG_BULK_WRITE)
		*sound = sound_write_all(command->bits.data);
	else
		*sound = sound_reset();
	return true;
}

bool voice_play(const struct client *client, const struct message *command, int clock,
		struct coproc *coproc, struct refusal *refusal)
{
	struct sound_command sound;

	if (!make_sound(&sound, command, clock, refusal))
		return false;
	sound.owner = client->id;
	coproc_play(coproc, client->connection.role, &sound);
	return true;
}
