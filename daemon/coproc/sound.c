#include "daemon/coproc/sound.h"

#include <string.h>

void sound_push(struct sound *sound, const struct pico_message *command)
{
	sound->queue[(sound->first + sound->count++) % SOUND_QUEUE_SIZE] = *command;
}

static const struct pico_message *sound_pop(struct sound *sound)
{
	const struct pico_message *const command = &sound->queue[sound->first];

	sound->first = (sound->first + 1) % SOUND_QUEUE_SIZE;
	sound->count--;
	sound->playing = command->type != PICO_PSG_RESET;
	if (command->type == PICO_PSG_REG_WRITE)
		sound->registers[command->write.reg] = command->write.value;
	else if (command->type == PICO_PSG_BULK_WRITE)
		memcpy(sound->registers, command->registers, sizeof(sound->registers));
	else
		memset(sound->registers, 0, sizeof(sound->registers));
	return command;
}

void sound_settle(struct sound *sound)
{
	while (sound->count > 0)
		sound_pop(sound);
}

void sound_silence(struct sound *sound)
{
	sound->count = 0;
	sound->playing = false;
	memset(sound->registers, 0, sizeof(sound->registers));
	sound_restore(sound);
}

void sound_restore(struct sound *sound)
{
	sound->restore_due = true;
	sound->refreshes_due = 0;
}

void sound_refresh(struct sound *sound)
{
	if (sound->playing)
		sound->refreshes_due = PICO_ENVELOPE_SHAPE;
	else
		sound_restore(sound);
}

bool sound_is_pending(const struct sound *sound)
{
	return sound->restore_due || sound->refreshes_due > 0 || sound->count > 0;
}

/* Repairs repeat the past, so they come before the queue and cannot disturb its order. */
void sound_next(struct sound *sound, struct pico_message *message)
{
	if (sound->restore_due) {
		sound->restore_due = false;
		*message = (struct pico_message){ .type = sound->playing ? PICO_PSG_BULK_WRITE
									 : PICO_PSG_RESET };
		memcpy(message->registers, sound->registers, sizeof(sound->registers));
	} else if (sound->refreshes_due > 0) {
		const uint8_t reg = (uint8_t)(PICO_ENVELOPE_SHAPE - sound->refreshes_due--);

		*message = (struct pico_message){ .type = PICO_PSG_REG_WRITE,
						  .write = { reg, sound->registers[reg] } };
	} else {
		*message = *sound_pop(sound);
	}
}
