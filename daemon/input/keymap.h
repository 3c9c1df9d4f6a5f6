/* From the settings to a compiled XKB keymap. */
#ifndef KN86_KEYMAP_H
#define KN86_KEYMAP_H

#include <xkbcommon/xkbcommon.h>

#include "daemon/config/config.h"

/* As layout_load(). The keymap is the caller's, or NULL. */
bool keymap_load(struct xkb_keymap **keymap, const struct keyboard_settings *settings);

#endif
