/* From the settings to a compiled XKB keymap. */
#ifndef KN86_KEYMAP_H
#define KN86_KEYMAP_H

#include <xkbcommon/xkbcommon.h>

#include "daemon/config/config.h"

/* The settings, with the system's names in their gaps. Equal names compare equal as bytes. */
void keymap_choose_names(struct keyboard_names *names, const struct config *config);
/* As layout_load(). The keymap is the caller's, or NULL. */
bool keymap_load(struct xkb_keymap **keymap, const struct config *config);

#endif
