#include "daemon/base/timer.h"

#include <time.h>

static int64_t read_clock(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * NS_PER_SECOND + now.tv_nsec;
}

int64_t monotonic_ns(void)
{
	return read_clock(CLOCK_MONOTONIC);
}

int64_t working_ns(void)
{
	return read_clock(CLOCK_THREAD_CPUTIME_ID);
}

void timer_set(struct event *timer, int64_t deadline_ns)
{
	const int64_t now = monotonic_ns();
	/* libevent counts in whole microseconds, and rounds its own clock down. */
	const int64_t delay = deadline_ns > now ? deadline_ns - now + 2 * NS_PER_US : 0;
	const struct timeval timeout = { (time_t)(delay / NS_PER_SECOND),
					 (suseconds_t)(delay % NS_PER_SECOND / NS_PER_US) };

	event_base_update_cache_time(event_get_base(timer));
	event_add(timer, &timeout);
}

void event_destroy(struct event *event)
{
	if (event)
		event_free(event);
}

struct event_base *precise_base_new(void)
{
	struct event_config *const config = event_config_new();

	if (!config)
		return NULL;
	event_config_set_flag(config, EVENT_BASE_FLAG_PRECISE_TIMER);

	struct event_base *const base = event_base_new_with_config(config);

	event_config_free(config);
	return base;
}
