/* What dead keys and the Compose key type. */
#ifndef KN86_COMPOSE_H
#define KN86_COMPOSE_H

#include <xkbcommon/xkbcommon-compose.h>

/* NULL for a keymap with no such key, and after a warning if the system's table cannot be had. */
struct xkb_compose_state *compose_create(struct xkb_keymap *keymap);

#endif
