/* Feeds systemd's watchdog when the daemon is awake anyway, and wakes it only when it must. */
#ifndef KN86_WATCHDOG_H
#define KN86_WATCHDOG_H

#include <event2/event.h>
#include <stdbool.h>

struct watchdog {
	struct event *timer; /* NULL with no watchdog */
	int64_t limit_ns, fed_ns;
};

bool watchdog_start(struct watchdog *watchdog, struct event_base *base);
void watchdog_stop(struct watchdog *watchdog);
void watchdog_feed_if_due(struct watchdog *watchdog);

#endif
