/* Joins the link to its port, in the event loop. */
#include "daemon/coproc/coproc.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/coproc/link.h"
#include "daemon/coproc/port.h"

#define REOPEN_FIRST_NS (100 * NS_PER_MS)
#define REOPEN_LONGEST_NS (3 * NS_PER_SECOND)

enum {
	PROBLEM_SIZE = 2 * PORT_NOTE_SIZE
};

struct coproc {
	char *device;
	struct coproc_listener listener;
	struct event *timer, *readable, *writable;
	struct link link;

	struct port port;
	bool was_open;
	int64_t reopen_at, reopen_delay;
	uint8_t unwritten[2 * LINK_BURST_MAX]; /* one burst, and the farewell */
	size_t unwritten_size;
	int64_t congested_since;

	enum kn86_link_state announced;
	bool problem_is_new, room_wanted;
	char problem[PROBLEM_SIZE]; /* the latest, which has been logged */
	char warning[PORT_NOTE_SIZE];
	char firmware[sizeof("255.255.255")];
};

static void coproc_on_event(evutil_socket_t fd, short what, void *context);

/* A retry that fails as the last one did is not news. */
static void coproc_complain(struct coproc *coproc, const char *problem)
{
	if (strcmp(coproc->problem, problem) == 0)
		return;
	snprintf(coproc->problem, sizeof(coproc->problem), "%s", problem);
	coproc->problem_is_new = true;
	log_warning("coprocessor %s: %s", coproc->device, problem);
}

static void coproc_close(struct coproc *coproc, const char *problem, int64_t now)
{
	event_del(coproc->readable);
	event_del(coproc->writable);
	port_close(&coproc->port);
	link_close(&coproc->link);
	coproc->unwritten_size = 0;
	coproc->congested_since = NEVER;
	coproc->reopen_at = now + coproc->reopen_delay;
	coproc->reopen_delay = min_int64(2 * coproc->reopen_delay, REOPEN_LONGEST_NS);
	coproc_complain(coproc, problem);
}

static void coproc_open(struct coproc *coproc, int64_t now)
{
	struct event_base *const base = event_get_base(coproc->timer);
	struct port *const port = &coproc->port;

	if (!port_open(port, coproc->device)) {
		coproc_close(coproc, port->note, now);
		return;
	}
	event_assign(coproc->readable, base, port->fd, EV_READ | EV_PERSIST, coproc_on_event,
		     coproc);
	event_assign(coproc->writable, base, port->fd, EV_WRITE, coproc_on_event, coproc);
	if (event_add(coproc->readable, NULL) < 0) {
		coproc_close(coproc, "cannot watch the port", now);
		return;
	}
	if (port->note[0] && strcmp(port->note, coproc->warning) != 0)
		log_warning("coprocessor %s: %s", coproc->device, port->note);
	memcpy(coproc->warning, port->note, sizeof(port->note));
	coproc->link.counters.reopens += coproc->was_open;
	coproc->was_open = true;
	coproc->reopen_at = NEVER;
	link_open(&coproc->link);
}

/* Takes what read() or write() returned, and closes a port that is gone. */
static size_t coproc_moved(struct coproc *coproc, ssize_t result, int64_t now)
{
	if (result > 0)
		return (size_t)result;
	if (result == 0 || (errno != EAGAIN && errno != EINTR))
		coproc_close(coproc, "the port hung up: waiting for it to come back", now);
	return 0;
}

static void coproc_read(struct coproc *coproc, int64_t now)
{
	uint8_t bytes[PICO_FRAME_MAX];
	const size_t size = coproc_moved(coproc, read(coproc->port.fd, bytes, sizeof(bytes)), now);

	link_receive(&coproc->link, (struct span){ bytes, size }, now);
}

static void coproc_flush(struct coproc *coproc, int64_t now)
{
	if (coproc->unwritten_size == 0)
		return;

	const size_t size = coproc_moved(
		coproc, write(coproc->port.fd, coproc->unwritten, coproc->unwritten_size), now);

	coproc->unwritten_size -= size;
	memmove(coproc->unwritten, coproc->unwritten + size, coproc->unwritten_size);
	if (coproc->unwritten_size > 0)
		event_add(coproc->writable, NULL);
}

/* Returns when to try again. Newer text replaces the old in the link while the port is slow. */
static int64_t coproc_write(struct coproc *coproc, int64_t now)
{
	if (now - coproc->congested_since >= ANSWER_NS) {
		/* What a stuck port holds is stale by now. The next heartbeat mends the gap. */
		port_discard_backlog(&coproc->port);
		coproc->unwritten_size = 0;
		coproc->congested_since = NEVER;
	}
	coproc_flush(coproc, now);

	const int backlog = port_backlog(&coproc->port);

	if (coproc->unwritten_size == 0 && backlog <= LINK_WINDOW) {
		coproc->congested_since = NEVER;
		coproc->unwritten_size = link_transmit(&coproc->link, coproc->unwritten, now);
		coproc_flush(coproc, now);
		if (coproc->unwritten_size == 0)
			return link_transmit_time(&coproc->link);
	}
	coproc->congested_since = min_int64(coproc->congested_since, now);
	return coproc->unwritten_size > 0 ? coproc->congested_since + ANSWER_NS
					  : now + backlog * PICO_BYTE_NS / 2;
}

static void coproc_describe(struct coproc *coproc)
{
	const struct session *const session = &coproc->link.session;
	const struct pico_version version = session->version;
	char problem[PROBLEM_SIZE];

	snprintf(coproc->firmware, sizeof(coproc->firmware), "%d.%d.%d", version.major,
		 version.minor, version.patch);
	if (session->fault == SESSION_UNANSWERED) {
		snprintf(problem, sizeof(problem), "the Pico does not answer: %s",
			 coproc->warning[0] ? coproc->warning
					    : "check its power, wiring and firmware");
		coproc_complain(coproc, problem);
	} else if (session->fault == SESSION_OTHER_PROTOCOL) {
		snprintf(problem, sizeof(problem),
			 "the Pico speaks protocol %d.%d and kn86d %d.%d: update the older one",
			 version.protocol_major, version.protocol_minor, PICO_PROTOCOL_MAJOR,
			 PICO_PROTOCOL_MINOR);
		coproc_complain(coproc, problem);
	} else if (session->state == KN86_LINK_UP && coproc->announced != KN86_LINK_UP) {
		log_info("coprocessor %s: up, with firmware %s", coproc->device, coproc->firmware);
		coproc->problem[0] = '\0';
		coproc->reopen_delay = REOPEN_FIRST_NS;
	}
}

static void coproc_notify(struct coproc *coproc)
{
	if (coproc->announced != coproc->link.session.state || coproc->problem_is_new) {
		coproc->problem_is_new = false;
		coproc->announced = coproc->link.session.state;
		coproc->listener.state_changed(coproc->listener.context);
	}
	if (coproc->room_wanted && coproc->link.sound.count <= SOUND_QUEUE_SIZE / 2) {
		coproc->room_wanted = false;
		coproc->listener.sound_has_room(coproc->listener.context);
	}
}

static void coproc_on_event(UNUSED evutil_socket_t fd, short what, void *context)
{
	struct coproc *const coproc = context;
	const int64_t now = monotonic_ns();

	if (now >= coproc->reopen_at)
		coproc_open(coproc, now);
	/* Read before any time-out counts: it may be we who were late. */
	if (coproc->port.fd >= 0 && (what & EV_READ || now >= link_deadline(&coproc->link)))
		coproc_read(coproc, now);
	link_tick(&coproc->link, now);

	const int64_t write_at = coproc_write(coproc, now);

	timer_set(coproc->timer,
		  min_int64(min_int64(write_at, coproc->reopen_at), link_deadline(&coproc->link)));
	coproc_describe(coproc);
	coproc_notify(coproc);
}

/* Runs later in this turn of the loop, so that many changes make one write. */
static void coproc_schedule(struct coproc *coproc)
{
	if (coproc->device)
		event_active(coproc->timer, EV_TIMEOUT, 0);
}

struct coproc *coproc_create(struct event_base *base, const char *device,
			     const struct coproc_listener *listener)
{
	struct coproc *const coproc = malloc(sizeof(*coproc));

	if (!coproc)
		return NULL;
	*coproc = (struct coproc){
		.device = device ? strdup(device) : NULL,
		.listener = *listener,
		.timer = evtimer_new(base, coproc_on_event, coproc),
		.readable = evtimer_new(base, coproc_on_event, coproc),
		.writable = evtimer_new(base, coproc_on_event, coproc),
		.port.fd = -1,
		.reopen_delay = REOPEN_FIRST_NS,
		.congested_since = NEVER,
		.announced = KN86_LINK_CONNECTING,
	};
	if ((device && !coproc->device) || !coproc->timer || !coproc->readable ||
	    !coproc->writable) {
		coproc_destroy(coproc);
		return NULL;
	}
	link_init(&coproc->link, (uint32_t)monotonic_ns());
	coproc_schedule(coproc);
	return coproc;
}

void coproc_destroy(struct coproc *coproc)
{
	if (!coproc)
		return;
	coproc->unwritten_size +=
		link_farewell(&coproc->link, coproc->unwritten + coproc->unwritten_size);
	coproc_flush(coproc, monotonic_ns());
	event_destroy(coproc->timer);
	event_destroy(coproc->readable);
	event_destroy(coproc->writable);
	port_close(&coproc->port);
	free(coproc->device);
	free(coproc);
}

struct coproc_status coproc_status(const struct coproc *coproc)
{
	const struct link *const link = &coproc->link;

	if (!coproc->device)
		return (struct coproc_status){ .state = KN86_LINK_NONE };
	return (struct coproc_status){
		.state = link->session.state,
		.device = coproc->device,
		.problem = coproc->problem[0] ? coproc->problem : NULL,
		.firmware = link->session.has_version ? coproc->firmware : NULL,
		.queue_depth = link->sound.count,
		.counters = link->counters,
	};
}

void coproc_show(struct coproc *coproc, const struct oled_text *text)
{
	if (memcmp(text, &coproc->link.wanted, sizeof(*text)) == 0)
		return;
	link_show(&coproc->link, text);
	coproc_schedule(coproc);
}

bool coproc_sound_has_room(struct coproc *coproc)
{
	const bool full = coproc->link.sound.count == SOUND_QUEUE_SIZE;

	coproc->room_wanted |= full;
	return !full;
}

static void coproc_play(struct coproc *coproc, const struct pico_message *command)
{
	link_play(&coproc->link, command);
	coproc_schedule(coproc);
}

void coproc_psg_write(struct coproc *coproc, uint8_t reg, uint8_t value)
{
	coproc_play(coproc,
		    &(struct pico_message){ .type = PICO_PSG_REG_WRITE, .write = { reg, value } });
}

void coproc_psg_bulk_write(struct coproc *coproc, const uint8_t values[KN86_PSG_REGISTERS])
{
	struct pico_message command = { .type = PICO_PSG_BULK_WRITE };

	memcpy(command.registers, values, sizeof(command.registers));
	coproc_play(coproc, &command);
}

void coproc_psg_reset(struct coproc *coproc)
{
	coproc_play(coproc, &(struct pico_message){ .type = PICO_PSG_RESET });
}

void coproc_silence(struct coproc *coproc)
{
	sound_silence(&coproc->link.sound);
	coproc_schedule(coproc);
}
