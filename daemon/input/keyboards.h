/* Every keyboard, present or plugged in later, grabbed so that no key reaches the console. */
#ifndef KN86_KEYBOARDS_H
#define KN86_KEYBOARDS_H

#include <event2/event.h>

#include "daemon/input/keyboard.h"

struct keyboards;

/* Opens nothing yet. The handler hears of them all as of one keyboard. NULL: out of memory. */
struct keyboards *keyboards_create(struct event_base *base, key_handler *handler, void *context);
/* Takes NULL. */
void keyboards_destroy(struct keyboards *keyboards);
/* Takes them, or lets them go. Letting go reports the release of each key, as unplugging does. */
void keyboards_set_wanted(struct keyboards *keyboards, bool wanted);

#endif
