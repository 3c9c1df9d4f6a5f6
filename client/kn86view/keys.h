/* Sends the window's keys to the daemon, already translated by the desktop's layout. */
#ifndef KN86_KEYS_H
#define KN86_KEYS_H

#include <SDL.h>
#include <linux/input-event-codes.h>

#include "kn86client.h"

struct keys {
	struct kn86 *deck;
	struct xkb_compose_state *accent;
	/* By the key's place: what the daemon believes is down. */
	struct held_key {
		int key;
		uint32_t keysym;
	} held[KEY_CNT];
};

/* Call it before SDL starts. */
void keys_prepare(void);
/* Call it once the window is open. */
void keys_start(struct keys *keys, struct kn86 *deck);
/* Takes a key, text or system event, and any that SDL has queued for the same key. */
void keys_forward(struct keys *keys, const SDL_Event *event);
void keys_release_all(struct keys *keys);
/* For a new daemon, which knows of no key that is down. */
void keys_forget(struct keys *keys);
void keys_stop(struct keys *keys);

#endif
