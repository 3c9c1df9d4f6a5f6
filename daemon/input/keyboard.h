/* One evdev device. Each press that it reports is followed by one release. */
#ifndef KN86_KEYBOARD_H
#define KN86_KEYBOARD_H

#include <stdbool.h>

#include "protocol/geometry.h"

struct keyboard;

typedef void key_handler(void *context, int key, enum kn86_key_state state);

/* Takes over the descriptor. NULL for a device that is no keyboard, or cannot be read. */
struct keyboard *keyboard_create(int fd, key_handler *handler, void *context);
/* Reports the release of each key that is down. */
void keyboard_destroy(struct keyboard *keyboard);
/* Reports the keys that have come. False once the device is gone. */
bool keyboard_read(struct keyboard *keyboard);
/* Muting reports the release of each key that is down, and then nothing. Chords still work. */
void keyboard_set_muted(struct keyboard *keyboard, bool muted);
/*
 * Whether Ctrl+Alt+Fn switched the VT and is still held. The console never saw Ctrl and Alt go
 * down, so it would type the function key's repeats if it were given the device now.
 */
bool keyboard_holds_chord(const struct keyboard *keyboard);

#endif
