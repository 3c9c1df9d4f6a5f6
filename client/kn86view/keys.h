/* Sends the window's keys to the daemon, as evdev codes. */
#ifndef KN86_KEYS_H
#define KN86_KEYS_H

#include <SDL.h>

#include "kn86client.h"

/* The keys that the daemon believes are down. All zeros is none. */
struct keys {
	bool held[SDL_NUM_SCANCODES];
};

void keys_forward(struct keys *keys, struct kn86 *deck, const SDL_KeyboardEvent *event);
void keys_release_all(struct keys *keys, struct kn86 *deck);

#endif
