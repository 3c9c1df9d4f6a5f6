#include "daemon/base/hotplug.h"

#include <errno.h>
#include <libudev.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"

enum {
	SHORTEST_PAUSE_MS = 25,
	LONGEST_PAUSE_MS = 2000,
};

/*
 * udevd speaks once a node has its permissions, but it may not run, and a private network
 * namespace does not hear it. The kernel is heard in both cases.
 */
static const char *const source_names[] = { "udev", "kernel" };

struct source {
	struct hotplug *hotplug;
	struct udev_monitor *monitor;
	struct event *readable;
};

struct hotplug {
	hotplug_handler *handler;
	void *context;
	struct udev *udev;
	struct source sources[ARRAY_LENGTH(source_names)];
	struct event *timer;
	int pause_ms;
	bool listens, announced;
};

bool hotplug_listens(const struct hotplug *hotplug)
{
	return hotplug->listens;
}

void hotplug_reset_pause(struct hotplug *hotplug)
{
	hotplug->pause_ms = SHORTEST_PAUSE_MS;
}

void hotplug_retry(struct hotplug *hotplug)
{
	if (hotplug->announced)
		return;
	timer_set(hotplug->timer, monotonic_ns() + hotplug->pause_ms * NS_PER_MS);
	hotplug->pause_ms = min_int(2 * hotplug->pause_ms, LONGEST_PAUSE_MS);
}

static void on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
	struct hotplug *hotplug = context;
	const bool announced = hotplug->announced;

	hotplug->announced = false;
	hotplug->handler(hotplug->context, announced);
}

static void on_uevent(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
	const struct source *source = context;
	struct udev_device *device = udev_monitor_receive_device(source->monitor);

	/* After an overrun, the event that mattered may be among those lost. */
	if (!device && errno != ENOBUFS)
		return;
	udev_device_unref(device);
	hotplug_reset_pause(source->hotplug);
	hotplug_retry(source->hotplug);
	source->hotplug->announced = true;
}

static bool source_open(struct source *source, const char *name, const char *subsystem)
{
	struct udev_monitor *monitor = udev_monitor_new_from_netlink(source->hotplug->udev, name);

	source->monitor = monitor;
	if (!monitor ||
	    udev_monitor_filter_add_match_subsystem_devtype(monitor, subsystem, NULL) < 0 ||
	    udev_monitor_enable_receiving(monitor) < 0)
		return false;
	source->readable =
		event_new(event_get_base(source->hotplug->timer), udev_monitor_get_fd(monitor),
			  EV_READ | EV_PERSIST, on_uevent, source);
	return source->readable && event_add(source->readable, NULL) == 0;
}

struct hotplug *hotplug_create(struct event_base *base, const char *subsystem,
			       hotplug_handler *handler, void *context)
{
	struct hotplug *hotplug = calloc(1, sizeof(*hotplug));

	if (!hotplug)
		return NULL;
	hotplug->handler = handler;
	hotplug->context = context;
	hotplug->udev = udev_new();
	hotplug->timer = evtimer_new(base, on_timer, hotplug);
	if (!hotplug->udev || !hotplug->timer) {
		hotplug_destroy(hotplug);
		return NULL;
	}
	hotplug_reset_pause(hotplug);
	for (size_t i = 0; i < ARRAY_LENGTH(source_names); i++) {
		hotplug->sources[i].hotplug = hotplug;
		hotplug->listens |= source_open(&hotplug->sources[i], source_names[i], subsystem);
	}
	if (!hotplug->listens)
		log_warning("cannot hear of %s hotplug, and will poll: allow AF_NETLINK",
			    subsystem);
	return hotplug;
}

void hotplug_destroy(struct hotplug *hotplug)
{
	if (!hotplug)
		return;
	for (size_t i = 0; i < ARRAY_LENGTH(source_names); i++) {
		event_destroy(hotplug->sources[i].readable);
		udev_monitor_unref(hotplug->sources[i].monitor);
	}
	event_destroy(hotplug->timer);
	udev_unref(hotplug->udev);
	free(hotplug);
}
