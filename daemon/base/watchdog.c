#include "daemon/base/watchdog.h"

#include <systemd/sd-daemon.h>

#include "daemon/base/notify.h"
#include "daemon/base/timer.h"

void watchdog_feed_if_due(struct watchdog *watchdog)
{
	if (!watchdog->timer)
		return;

	const int64_t now = monotonic_ns();
	if (watchdog->fed_ns && now - watchdog->fed_ns < watchdog->limit_ns / 4)
		return;

	const bool fed = notify_news("WATCHDOG=1");
	if (fed)
		watchdog->fed_ns = now;
	timer_set(watchdog->timer, now + watchdog->limit_ns / (fed ? 2 : 8));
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
