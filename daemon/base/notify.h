/* Tells the service manager, if there is one, and gives up on one that does not listen. */
#ifndef KN86_NOTIFY_H
#define KN86_NOTIFY_H

#include <stdbool.h>

#include "protocol/util.h"

/* News that will be sent again, or outdated. False if it should be tried again. */
bool notify_news(const char *format, ...) PRINTF_LIKE(1, 2);
/* A change of state, for which the manager waits: worth a longer wait of our own. */
void notify_state(const char *state);

#endif
