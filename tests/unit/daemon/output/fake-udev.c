/* A monitor is an event counter, which fake_uevent() raises. */
#include <libudev.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "tests/unit/daemon/output/fake-drm.h"
#include "tests/unit/unit.h"

struct udev_monitor {
	int fd;
};

static struct udev_monitor heard;
static bool forbidden;

void fake_udev_forbid(bool forbid)
{
	forbidden = forbid;
}

void fake_uevent(void)
{
	if (!forbidden)
		ck_assert_int_eq(eventfd_write(heard.fd, 1), 0);
}

struct udev *udev_new(void)
{
	return (struct udev *)&forbidden;
}

struct udev *udev_unref(UNUSED struct udev *udev)
{
	return NULL;
}

struct udev_monitor *udev_monitor_new_from_netlink(UNUSED struct udev *udev, const char *name)
{
	ck_assert_str_eq(name, "kernel");
	if (forbidden)
		return NULL;
	heard.fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
	return &heard;
}

struct udev_monitor *udev_monitor_unref(struct udev_monitor *udev_monitor)
{
	if (udev_monitor)
		close(udev_monitor->fd);
	return NULL;
}

int udev_monitor_filter_add_match_subsystem_devtype(UNUSED struct udev_monitor *udev_monitor,
						    const char *subsystem,
						    UNUSED const char *devtype)
{
	ck_assert_str_eq(subsystem, "drm");
	return 0;
}

int udev_monitor_enable_receiving(UNUSED struct udev_monitor *udev_monitor)
{
	return 0;
}

int udev_monitor_get_fd(struct udev_monitor *udev_monitor)
{
	return udev_monitor->fd;
}

struct udev_device *udev_monitor_receive_device(struct udev_monitor *udev_monitor)
{
	eventfd_t count;

	return eventfd_read(udev_monitor->fd, &count) < 0 ? NULL
							  : (struct udev_device *)udev_monitor;
}

struct udev_device *udev_device_unref(UNUSED struct udev_device *udev_device)
{
	return NULL;
}
