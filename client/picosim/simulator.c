#include "client/picosim/simulator.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

#include "daemon/base/timer.h"

bool pty_open(struct pty *pty)
{
	const int flags = O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC;
	struct termios mode;

	pty->master = posix_openpt(flags);
	if (pty->master < 0 || unlockpt(pty->master) < 0 ||
	    ptsname_r(pty->master, pty->path, sizeof(pty->path)) != 0)
		return false;
	pty->slave = open(pty->path, flags);
	if (pty->slave < 0 || tcgetattr(pty->slave, &mode) < 0)
		return false;
	cfmakeraw(&mode);
	return tcsetattr(pty->slave, TCSANOW, &mode) == 0;
}

void pty_close(const struct pty *pty)
{
	close(pty->slave);
	close(pty->master);
}

void simulator_run(struct simulator *simulator)
{
	struct model *const model = &simulator->model;

	model_run(model, monotonic_ns());
	if (simulator->fd >= 0 && model->answers_size > 0) {
		/* As on a wire, what nobody takes is lost. */
		UNUSED const ssize_t taken =
			write(simulator->fd, model->answers, model->answers_size);
	}
	model->answers_size = 0;

	if (simulator->fd >= 0 && model->wire_size < sizeof(model->wire))
		event_add(simulator->readable, NULL);
	else
		event_del(simulator->readable);

	const int64_t deadline = model_deadline(model);

	if (deadline == INT64_MAX)
		event_del(simulator->timer);
	else
		timer_set(simulator->timer, deadline);
}

static void simulator_read(struct simulator *simulator)
{
	struct model *const model = &simulator->model;
	uint8_t bytes[sizeof(model->wire)];
	const ssize_t size = read(simulator->fd, bytes, sizeof(bytes) - model->wire_size);

	if (size > 0) {
		model_put(model, (struct span){ bytes, (size_t)size }, monotonic_ns());
	} else if (size == 0 || errno != EAGAIN) {
		event_del(simulator->readable);
		simulator->fd = -1;
		if (simulator->hung_up)
			simulator->hung_up(model->options.context);
	}
}

static void simulator_on_event(UNUSED evutil_socket_t fd, short what, void *context)
{
	if (what & EV_READ)
		simulator_read(context);
	simulator_run(context);
}

bool simulator_init(struct simulator *simulator, struct event_base *base,
		    const struct model_options *options)
{
	simulator->fd = -1;
	simulator->hung_up = NULL;
	simulator->timer = evtimer_new(base, simulator_on_event, simulator);
	simulator->readable = evtimer_new(base, simulator_on_event, simulator);
	model_init(&simulator->model, options, monotonic_ns());
	return simulator->timer && simulator->readable;
}

void simulator_finish(struct simulator *simulator)
{
	event_destroy(simulator->timer);
	event_destroy(simulator->readable);
}

void simulator_attach(struct simulator *simulator, int fd)
{
	event_del(simulator->readable);
	simulator->fd = fd;
	event_assign(simulator->readable, event_get_base(simulator->timer), fd,
		     EV_READ | EV_PERSIST, simulator_on_event, simulator);
	simulator_run(simulator);
}
