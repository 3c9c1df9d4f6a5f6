#include "daemon/coproc/carrier.h"

#include <errno.h>
#include <unistd.h>

#include "daemon/base/timer.h"

static void carrier_drop_port(struct carrier *carrier)
{
	event_del(carrier->readable);
	event_del(carrier->writable);
	port_close(&carrier->port);
	carrier->unwritten_size = 0;
	carrier->congested_since = NEVER;
}

static void carrier_close(struct carrier *carrier, const char *fault)
{
	carrier_drop_port(carrier);
	link_close(carrier->link);
	carrier->fault = fault;
	/* Nothing tells of a lock or a getty that lets go. */
	if (!carrier->port.absent)
		hotplug_retry(carrier->hotplug);
}

static void carrier_assign(struct carrier *carrier, struct event *event, short what)
{
	event_assign(event, event_get_base(carrier->wake), carrier->port.fd, what,
		     event_get_callback(carrier->wake), event_get_callback_arg(carrier->wake));
}

static void carrier_open(struct carrier *carrier)
{
	hotplug_watch(carrier->hotplug, carrier->device);

	/* A killed simulator leaves its link, and its terminal's name goes to the next to ask. */
	carrier->pty_link = port_pty_link(carrier->device);
	if (carrier->pty_link && carrier->pty_link == carrier->dead_pty_link) {
		carrier->port.absent = true;
		carrier_close(carrier, "the link's pseudo-terminal has gone: make the link anew");
		return;
	}

	const bool opened = port_open(&carrier->port, carrier->device);

	carrier->has_existed |= !carrier->port.absent;
	if (!opened) {
		carrier_close(carrier, carrier->port.note);
		return;
	}
	carrier_assign(carrier, carrier->readable, EV_READ | EV_PERSIST);
	carrier_assign(carrier, carrier->writable, EV_WRITE);
	if (event_add(carrier->readable, NULL) < 0) {
		carrier_close(carrier, "cannot watch the port");
		return;
	}
	carrier->fault = NULL;
	carrier->link->counters.reopens += carrier->was_open;
	carrier->was_open = true;
	carrier->set_up_at = monotonic_ns();
	link_open(carrier->link);
}

static void on_hotplug(void *context, UNUSED enum hotplug_cause cause)
{
	struct carrier *const carrier = context;

	if (!carrier->fault)
		return;
	carrier_open(carrier);
	event_active(carrier->wake, EV_TIMEOUT, 0);
}

/* Takes what read() or write() returned, and closes a port that is gone. */
static size_t carrier_moved(struct carrier *carrier, ssize_t result)
{
	if (result > 0)
		return (size_t)result;
	if (result == 0 || (errno != EAGAIN && errno != EINTR)) {
		carrier->dead_pty_link = carrier->pty_link;
		carrier_close(carrier, "the port hung up: waiting for it to come back");
	}
	return 0;
}

static void carrier_read(struct carrier *carrier, int64_t now)
{
	uint8_t bytes[PICO_FRAME_MAX];
	const size_t size = carrier_moved(carrier, read(carrier->port.fd, bytes, sizeof(bytes)));

	link_receive(carrier->link, (struct span){ bytes, size }, now);
}

static void carrier_flush(struct carrier *carrier)
{
	if (carrier->unwritten_size == 0)
		return;

	const size_t size = carrier_moved(
		carrier, write(carrier->port.fd, carrier->unwritten, carrier->unwritten_size));

	carrier->unwritten_size -= size;
	memmove(carrier->unwritten, carrier->unwritten + size, carrier->unwritten_size);
	if (carrier->unwritten_size > 0)
		event_add(carrier->writable, NULL);
}

/* Returns when to try again. Newer text replaces the old in the link while the port is slow. */
static int64_t carrier_write(struct carrier *carrier, int64_t now)
{
	if (now - carrier->congested_since >= ANSWER_NS) {
		/* What a stuck port holds is stale by now. The next heartbeat mends the gap. */
		port_discard_backlog(&carrier->port);
		carrier->unwritten_size = 0;
		carrier->congested_since = NEVER;
	}
	carrier_flush(carrier);

	const int backlog = port_backlog(&carrier->port);

	if (carrier->unwritten_size == 0 && backlog <= LINK_WINDOW) {
		carrier->congested_since = NEVER;
		carrier->unwritten_size = link_transmit(carrier->link, carrier->unwritten, now);
		carrier_flush(carrier);
		if (carrier->unwritten_size == 0)
			return link_transmit_time(carrier->link);
	}
	carrier->congested_since = min_int64(carrier->congested_since, now);
	return carrier->unwritten_size > 0 ? carrier->congested_since + ANSWER_NS
					   : now + backlog * PICO_BYTE_NS / 2;
}

/* Root can change the port behind any lock, and not all that it can change can be read back. */
static void carrier_inspect(struct carrier *carrier, int64_t now)
{
	const struct session *const session = &carrier->link->session;

	if (port_was_changed(&carrier->port)) {
		carrier->link->counters.port_changes++;
		carrier_close(carrier, "another program changed the port's settings: find it with "
				       "fuser, and stop it");
	} else if (session->fault == SESSION_UNANSWERED &&
		   now - carrier->set_up_at >= HEARTBEAT_NS) {
		carrier->set_up_at = now;
		if (carrier->port.opening_may_hang && port_configure(&carrier->port))
			return;
		carrier_drop_port(carrier);
		carrier_open(carrier);
	}
}

int64_t carrier_run(struct carrier *carrier, short what)
{
	const int64_t now = monotonic_ns();

	/* Read before any time-out counts: it may be we who were late. */
	if (!carrier->fault && (what & EV_READ || now >= link_deadline(carrier->link)))
		carrier_read(carrier, now);
	if (!carrier->fault && now >= session_deadline(&carrier->link->session))
		carrier_inspect(carrier, now);
	link_tick(carrier->link, now);

	const int64_t write_at = carrier_write(carrier, now);

	return min_int64(write_at, link_deadline(carrier->link));
}

bool carrier_start(struct carrier *carrier, const char *device, struct link *link,
		   struct event *wake)
{
	struct event_base *const base = event_get_base(wake);

	*carrier = (struct carrier){
		.device = device,
		.link = link,
		.wake = wake,
		.readable = evtimer_new(base, NULL, NULL),
		.writable = evtimer_new(base, NULL, NULL),
		.hotplug = hotplug_create(base, NULL, on_hotplug, carrier),
		.port.fd = -1,
		.congested_since = NEVER,
	};
	if (!carrier->readable || !carrier->writable || !carrier->hotplug)
		return false;
	carrier_open(carrier);
	return true;
}

void carrier_stop(struct carrier *carrier)
{
	carrier->unwritten_size +=
		link_farewell(carrier->link, carrier->unwritten + carrier->unwritten_size);
	carrier_flush(carrier);
	event_destroy(carrier->readable);
	event_destroy(carrier->writable);
	hotplug_destroy(carrier->hotplug);
	port_drain(&carrier->port);
	port_close(&carrier->port);
}
