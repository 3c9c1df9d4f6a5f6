#include "daemon/base/watchdog.h"

#include <systemd/sd-daemon.h>

#include "daemon/base/timer.h"

void watchdog_feed_if_due(struct watchdog *watchdog)
{
	if (!watchdog->timer)
		return;

	const int64_t now = monotonic_ns();
	if (watchdog->fed_ns && now - watchdog->fed_ns < watchdog->limit_ns / 4)
		return;
	sd_notify(0, "WATCHDOG=1");
	watchdog->fed_ns = now;
	timer_set(watchdog->timer, now + watchdog->limit_ns / 2);
}

static void on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
	watchdog_feed_if_due(context);
}

bool watchdog_start(struct watchdog *watchdog, struct event_base *base)
{
	uint64_t limit_us;

	if (sd_watchdog_enabled(0, &limit_us) <= 0)
		return true;
	*watchdog = (struct watchdog){ .timer = evtimer_new(base, on_timer, watchdog),
				       .limit_ns = (int64_t)limit_us * NS_PER_US };
	return watchdog->timer != NULL;
}

void watchdog_stop(struct watchdog *watchdog)
{
	event_destroy(watchdog->timer);
}
