/* A US keyboard, for a daemon that has no keymap files and so gives only a key's position. */
#ifndef KN86TERM_US_KEYS_H
#define KN86TERM_US_KEYS_H

#include <kn86types.h>
#include <stdbool.h>

struct us_keys {
	unsigned held; /* a bit for each modifier key */
	bool caps_lock;
};

/* Notes a key event, and returns the set of enum kn86_modifier in force after it. */
unsigned us_keys_follow(struct us_keys *keys, unsigned key, enum kn86_key_state state);
/* 0 for a key that means nothing to a terminal. */
uint32_t us_keysym(unsigned key, unsigned modifiers);

#endif
