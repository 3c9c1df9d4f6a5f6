/* The system's own choice of keyboard layout. See keyboard(5). */
#ifndef KN86_CONFIG_SYSTEM_KEYBOARD_H
#define KN86_CONFIG_SYSTEM_KEYBOARD_H

#include "daemon/config/config.h"

/* The file is not the daemon's, so a fault in it is only a warning, and leaves a name empty. */
void system_keyboard_load(struct keyboard_names *names);
void system_keyboard_parse(struct keyboard_names *names, const char *path, struct span contents);

#endif
