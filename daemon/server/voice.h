/* Commands for what is behind the Pico: the OLED and the sound chip. */
#ifndef KN86_VOICE_H
#define KN86_VOICE_H

#include "daemon/coproc/coproc.h"
#include "daemon/scene/oled.h"
#include "daemon/server/client.h"

/* Puts a fragment on the OLED, and repeats it to the cartridges that have the escape. */
void voice_speak(const struct client *speaker, struct span fragment, struct oled *oled,
		 const struct clients *clients, const struct config *config);
/* Keeps a fragment for a cartridge that has yet to present, and then speaks it. */
void voice_keep(struct cartridge *cartridge, struct span fragment);
void voice_speak_kept(const struct client *speaker, struct oled *oled,
		      const struct clients *clients, const struct config *config);

/* The queue of the client's role must have room. The chip's clock is in hertz. */
bool voice_play(const struct client *client, const struct message *command, int clock,
		struct coproc *coproc, struct refusal *refusal);

#endif
