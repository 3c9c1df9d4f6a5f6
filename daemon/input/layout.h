/* Gives keys their meaning: modifiers, keysyms and text, by the configured XKB layout. */
#ifndef KN86_LAYOUT_H
#define KN86_LAYOUT_H

#include "daemon/config/config.h"

struct keystroke {
	int key;
	enum kn86_key_state state;
	unsigned modifiers; /* the enum kn86_modifier in force before this key acts */
	uint32_t keysym;
	struct span text;
};

/* NULL is a layout too: that of a system with no keymap files, in which no key means anything. */
struct layout;

/* False, having logged why, for names that do not exist. With no keymap files it only warns. */
bool layout_load(struct layout **layout, const struct config *config);
/* The same, in place. A failure keeps the old keymap, but only no change keeps its state. */
bool layout_reload(struct layout **layout, const struct config *config);
void layout_destroy(struct layout *layout);

/*
 * Given the key and its state (down, repeat or up, with one up for each down), fills in the rest.
 * The text is valid until the next call. A key pressed before the last reset no longer acts.
 */
void layout_translate(struct layout *layout, struct keystroke *stroke);
/* Whether the key is one such as Shift, which acts only while it is held. */
bool layout_is_modifier(const struct layout *layout, int key);
/* Forgets held modifiers, Caps Lock and a pending accent. Keeps Num Lock and the group. */
void layout_reset(struct layout *layout);

#endif
