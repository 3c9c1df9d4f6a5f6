/* Commands for what is behind the Pico: the OLED and the sound chip. */
#ifndef KN86_VOICE_H
#define KN86_VOICE_H

#include "daemon/coproc/coproc.h"
#include "daemon/scene/oled.h"
#include "daemon/server/client.h"

/* Puts a fragment on the OLED, and repeats it to the cartridges that have the escape. */
void voice_speak(const struct client *speaker, struct span fragment, struct oled *oled,
		 const struct clients *clients, const struct config *config);
/* The queue must have room. */
bool voice_play(struct client *client, const struct message *command, struct coproc *coproc,
		struct refusal *refusal);

#endif
