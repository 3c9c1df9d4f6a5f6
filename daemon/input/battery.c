#include "daemon/input/battery.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/timer.h"
#include "daemon/scene/bars.h"

enum {
	POLL_SECONDS = 30
};

/* Returns why it failed, or NULL. */
static const char *read_capacity(const char *path, int *percent)
{
	const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
	char text[16] = "";
	char *end;

	if (fd < 0)
		return strerror(errno);
	const int error = read(fd, text, sizeof(text) - 1) < 0 ? errno : 0;
	close(fd);
	if (error)
		return strerror(error);

	const long value = strtol(text, &end, 10);
	if (end == text || (*end != '\n' && *end != '\0') || value < 0)
		return "it does not hold a percentage";
	/* Some gauges pass 100 on charge. */
	*percent = (int)min_int64(value, FULL_BATTERY);
	return NULL;
}

void battery_read(struct battery *battery)
{
	const char *path = battery->config->battery;

	battery->percent = KN86_BATTERY_UNKNOWN;

	const char *failure = path[0] ? read_capacity(path, &battery->percent) : NULL;
	if (failure && !battery->failed)
		log_warning("cannot read the battery from %s: %s", path, failure);
	battery->failed = failure != NULL;

	if (path[0] && battery->awake)
		timer_set(battery->timer, monotonic_ns() + POLL_SECONDS * NS_PER_SECOND);
	else
		event_del(battery->timer);
}

void battery_set_awake(struct battery *battery, bool awake)
{
	if (awake == battery->awake)
		return;
	battery->awake = awake;
	battery_read(battery);
}

static void on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
	battery_read(context);
}

bool battery_start(struct battery *battery, struct event_base *base, const struct config *config)
{
	*battery = (struct battery){ .config = config,
				     .percent = KN86_BATTERY_UNKNOWN,
				     .timer = evtimer_new(base, on_timer, battery) };
	return battery->timer != NULL;
}

void battery_stop(struct battery *battery)
{
	event_destroy(battery->timer);
}
