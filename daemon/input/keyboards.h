/* Every keyboard, present or plugged in later, grabbed so that no key reaches the console. */
#ifndef KN86_KEYBOARDS_H
#define KN86_KEYBOARDS_H

#include <event2/event.h>

#include "daemon/input/keyboard.h"

struct keyboards;

/* Logs why, and returns NULL, on failure. */
struct keyboards *keyboards_open(struct event_base *base, key_handler *handler, void *context);
/* Reports the release of each key that is down, as unplugging does. Takes NULL. */
void keyboards_close(struct keyboards *keyboards);

#endif
