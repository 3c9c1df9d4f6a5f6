/* Says when to look at a kind of device again: after a uevent, or to retry. */
#ifndef KN86_HOTPLUG_H
#define KN86_HOTPLUG_H

#include <event2/event.h>
#include <stdbool.h>

struct hotplug;

/* A burst of uevents makes one call. Announced is false for a mere retry. */
typedef void hotplug_handler(void *context, bool announced);

/* NULL when memory runs out. */
struct hotplug *hotplug_create(struct event_base *base, const char *subsystem,
			       hotplug_handler *handler, void *context);
/* Takes NULL. */
void hotplug_destroy(struct hotplug *hotplug);
/* Whether uevents can be heard at all. Where they cannot, only retries find a device. */
bool hotplug_listens(const struct hotplug *hotplug);
/* Asks for one more call, each time after a longer pause. */
void hotplug_retry(struct hotplug *hotplug);
/* Makes the next pause the shortest again, as a uevent does. */
void hotplug_reset_pause(struct hotplug *hotplug);

#endif
