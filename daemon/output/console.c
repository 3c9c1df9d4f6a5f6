#include "daemon/output/console.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/base/vt.h"
#include "daemon/output/fatal.h"

#define LEAVE_SIGNAL SIGRTMIN
#define ENTER_SIGNAL (SIGRTMIN + 1)

struct console {
	console_handler *handler;
	void *context;
	const char *devices;
	struct event *leave, *enter;
	int fd; /* -1 unless taken */
	int vt, previous_vt;
	int keyboard_mode;
	bool warned;
	bool supervised; /* so that a crash is followed by a restart */
	char path[32];	 /* to open it again after a hang-up */
};

static const struct console *volatile taken; /* for the handler of fatal signals */

/* A session leader may adopt a free terminal, and has it until its last close. */
static bool vt_set_mode(int fd, const struct vt_mode *mode)
{
	return ioctl(fd, VT_SETMODE, mode) == 0 ||
	       (errno == EPERM && ioctl(fd, TIOCSCTTY, 0) == 0 && ioctl(fd, VT_SETMODE, mode) == 0);
}

static bool vt_reset(int fd, int keyboard_mode)
{
	return vt_set_mode(fd, &(struct vt_mode){ .mode = VT_AUTO }) &&
	       ioctl(fd, KDSKBMODE, keyboard_mode) == 0 && ioctl(fd, KDSETMODE, KD_TEXT) == 0;
}

/* With a restart coming, keys that were meant for a cartridge should reach no login prompt. */
static void give_back_on_death(void)
{
	const struct console *const console = taken;

	if (!console || console->fd < 0)
		return;

	const int fd = vt_number(console->fd)
			       ? console->fd
			       : open(console->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

	vt_reset(fd, console->keyboard_mode);
	if (console->previous_vt && !console->supervised && vt_in_front(fd) == console->vt)
		ioctl(fd, VT_ACTIVATE, console->previous_vt);
}

static bool console_open(struct console *console)
{
	const struct vt_mode mode = { .mode = VT_PROCESS,
				      .relsig = (short)LEAVE_SIGNAL,
				      .acqsig = (short)ENTER_SIGNAL };
	int keyboard_mode = K_UNICODE;

	console->fd = vt_open(console->devices, console->vt);
	if (console->fd < 0 || !vt_set_mode(console->fd, &mode))
		return false;
	console->vt = vt_number(console->fd);
	/* Any mode but the two that give text is what a crash left behind. */
	ioctl(console->fd, KDGKBMODE, &keyboard_mode);
	console->keyboard_mode = keyboard_mode == K_XLATE ? K_XLATE : K_UNICODE;
	snprintf(console->path, sizeof(console->path), "/dev/tty%d", console->vt);
	taken = console;
	fatal_signals_catch(give_back_on_death);
	return ioctl(console->fd, KDSKBMODE, K_OFF) == 0 &&
	       ioctl(console->fd, KDSETMODE, KD_GRAPHICS) == 0;
}

/* A getty that starts or ends on the VT hangs it up, and the descriptor is then useless. */
static bool console_is_taken(struct console *console)
{
	if (console->fd >= 0 && !vt_number(console->fd)) {
		close(console->fd);
		console_open(console);
	}
	return console->fd >= 0;
}

void console_take(struct console *console)
{
	if (!console_is_taken(console) && !console_open(console)) {
		if (!console->warned)
			log_warning(
				"going on without a virtual terminal (%s): see vt in kn86d.conf(5)",
				strerror(errno));
		console->warned = true;
		if (console->fd >= 0)
			close(console->fd);
		console->fd = -1;
	}
	console_raise(console);
}

void console_raise(struct console *console)
{
	const int front = console_is_taken(console) ? vt_in_front(console->fd) : 0;

	if (front && front != console->vt) {
		console->previous_vt = front;
		ioctl(console->fd, VT_ACTIVATE, console->vt);
	}
}

static void console_close(struct console *console, int next_vt)
{
	if (!console_is_taken(console))
		return;
	if (!vt_reset(console->fd, console->keyboard_mode))
		log_warning("cannot restore tty%d: %s", console->vt, strerror(errno));
	if (next_vt && vt_in_front(console->fd) == console->vt)
		ioctl(console->fd, VT_ACTIVATE, next_vt);
	close(console->fd);
	console->fd = -1;
}

void console_give_back(struct console *console)
{
	console_close(console, 0);
}

/* Signals come late and in any order, so the kernel is asked where things stand. */
static void on_signal(evutil_socket_t number, UNUSED short what, void *context)
{
	struct console *console = context;

	if (!console_is_taken(console))
		return;
	if (number == LEAVE_SIGNAL) {
		console->handler(console->context, false);
		ioctl(console->fd, VT_RELDISP, 1);
	}
	if (vt_in_front(console->fd) == console->vt)
		console->handler(console->context, true);
}

struct console *console_create(struct event_base *base, const char *devices, int vt,
			       console_handler *handler, void *context)
{
	struct console *console = malloc(sizeof(*console));

	if (!console)
		return NULL;
	*console = (struct console){
		.handler = handler,
		.context = context,
		.devices = devices,
		.leave = evsignal_new(base, LEAVE_SIGNAL, on_signal, console),
		.enter = evsignal_new(base, ENTER_SIGNAL, on_signal, console),
		.fd = -1,
		.vt = vt,
		.supervised = getenv("NOTIFY_SOCKET"),
	};
	if (!console->leave || !console->enter || event_add(console->leave, NULL) < 0 ||
	    event_add(console->enter, NULL) < 0) {
		console_destroy(console);
		return NULL;
	}
	return console;
}

void console_destroy(struct console *console)
{
	if (!console)
		return;
	console_close(console, console->previous_vt);
	taken = NULL;
	event_destroy(console->leave);
	event_destroy(console->enter);
	free(console);
}

bool console_restore(int vt)
{
	const int fd = vt_open("/dev", vt);
	struct vt_mode mode = { 0 };
	bool done = fd < 0 ? errno == ENOENT : ioctl(fd, VT_GETMODE, &mode) == 0;

	if (mode.mode == VT_PROCESS && mode.relsig == LEAVE_SIGNAL)
		done = vt_reset(fd, K_UNICODE);
	if (!done)
		log_error("cannot restore the console: %s", strerror(errno));
	if (fd >= 0)
		close(fd);
	return done;
}
