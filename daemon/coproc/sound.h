/* The sound commands that wait for the wire, and the chip as those before them left it. */
#ifndef KN86_SOUND_H
#define KN86_SOUND_H

#include "protocol/pico.h"

enum {
	SOUND_QUEUE_SIZE = 256 /* 20 ms of register writes */
};

/* All zeros is a silent chip. */
struct sound {
	struct pico_message queue[SOUND_QUEUE_SIZE];
	int first, count;

	uint8_t registers[PICO_REGISTERS];
	bool playing; /* something was written since the last reset */
	bool restore_due;
	int refreshes_due;
};

/* The queue must have room. */
void sound_push(struct sound *sound, const struct pico_message *command);
/* With no link: the queue goes into the registers. */
void sound_settle(struct sound *sound);
/* Drops the queue, and resets the chip. */
void sound_silence(struct sound *sound);

/* Sends every register again, which restarts the envelope. */
void sound_restore(struct sound *sound);
/* Sends again all that can be written twice without being heard. */
void sound_refresh(struct sound *sound);

bool sound_is_pending(const struct sound *sound);
/* Something must be pending. */
void sound_next(struct sound *sound, struct pico_message *message);

#endif
