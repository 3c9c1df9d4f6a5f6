#include "daemon/server/roster.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "daemon/base/log.h"

#define ROSTER_FILE "kn86d.roster"

#define FOR_EACH_SEAT(seat, roster) \
	for ((seat) = (roster)->roll.seats; (seat) < (roster)->roll.seats + ROSTER_SEATS; (seat)++)

enum {
	FORMAT = 0x31524e4b, /* "KNR1" */
	SMALLEST_PAGE = 4096,
};

_Static_assert(sizeof(struct roll) <= SMALLEST_PAGE, "a kill cannot tear a write within one page");

/* The pid of one in another namespace is 0, and says nothing. */
static bool has_died(const struct seat *seat)
{
	return seat->pid > 0 && kill(seat->pid, 0) < 0 && errno == ESRCH;
}

void roster_open(struct roster *roster, const char *folder)
{
	struct roll *roll = &roster->roll;
	char path[PATH_MAX];
	struct seat *seat;

	snprintf(path, sizeof(path), "%s/" ROSTER_FILE, folder);
	roster->fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK, 0600);
	roster->has_file = roster->fd >= 0;
	if (!roster->has_file) {
		log_warning("cannot open %s, so ids and the focus will not outlast a restart: %s",
			    path, strerror(errno));
		return;
	}
	if (pread(roster->fd, roll, sizeof(*roll), 0) != sizeof(*roll) || roll->format != FORMAT)
		*roll = (struct roll){ .format = FORMAT };

	FOR_EACH_SEAT(seat, roster) {
		seat->is_away = seat->id != 0;
		seat->holds_modal = seat->holds_modal && seat->is_away;
		if (seat->id && has_died(seat))
			roster_unseat(roster, seat);
	}
}

void roster_save(const struct roster *roster)
{
	static bool has_warned;

	if (!roster->has_file || pwrite(roster->fd, &roster->roll, sizeof(roster->roll), 0) >= 0 ||
	    has_warned)
		return;
	log_warning("cannot write " ROSTER_FILE ", so ids may be used again after a restart: %s",
		    strerror(errno));
	has_warned = true;
}

void roster_close(struct roster *roster)
{
	if (roster->has_file)
		close(roster->fd);
	roster->has_file = false;
}

static bool is_seated(const struct roster *roster, uint32_t id)
{
	const struct seat *seat;

	FOR_EACH_SEAT(seat, roster)
		if (seat->id == id)
			return true;
	return false;
}

static uint32_t unused_id(struct roster *roster)
{
	uint32_t *last = &roster->roll.last_id;

	do
		*last = *last < KN86_FOCUS_NONE - 1 ? *last + 1 : 1;
	while (is_seated(roster, *last));
	return *last;
}

/* A free one, or else that of the oldest who is away. */
static struct seat *spare_seat(struct roster *roster)
{
	struct seat *spare = roster->roll.seats;
	struct seat *seat;

	FOR_EACH_SEAT(seat, roster) {
		if (seat->id == 0)
			return seat;
		if (seat->is_away && (!spare->is_away || seat->id < spare->id))
			spare = seat;
	}
	roster_unseat(roster, spare);
	return spare;
}

static bool is_claimed(const struct seat *seat, const struct seat *claim)
{
	return seat->is_away && seat->role == claim->role && seat->uid == claim->uid &&
	       seat->pid == claim->pid &&
	       (claim->id ? seat->id == claim->id : claim->rank > 0 && seat->rank == claim->rank);
}

struct seat *roster_seat(struct roster *roster, struct seat claim)
{
	struct seat *seat;

	FOR_EACH_SEAT(seat, roster) {
		if (is_claimed(seat, &claim)) {
			seat->is_away = false;
			return seat;
		}
	}
	claim.id = unused_id(roster);
	seat = spare_seat(roster);
	*seat = claim;
	return seat;
}

void roster_unseat(struct roster *roster, struct seat *seat)
{
	struct roll *roll = &roster->roll;

	if (roll->pin == seat->id || roll->pin_owner == seat->id) {
		roll->pin = KN86_FOCUS_AUTO;
		roll->pin_owner = OWNER_DECK;
	}
	if (roll->raised == seat->id)
		roll->raised = 0;
	*seat = (struct seat){ 0 };
}

bool roster_misses_anyone(const struct roster *roster)
{
	const struct seat *seat;

	FOR_EACH_SEAT(seat, roster)
		if (seat->is_away)
			return true;
	return false;
}

uint32_t roster_first_cartridge(const struct roster *roster)
{
	const struct seat *first = NULL;
	const struct seat *seat;

	FOR_EACH_SEAT(seat, roster)
		if (seat->role == KN86_ROLE_CARTRIDGE && seat->rank > (first ? first->rank : 0))
			first = seat;
	return first ? first->id : 0;
}

const struct seat *roster_top_modal(const struct roster *roster)
{
	const struct seat *top = NULL;
	const struct seat *seat;

	FOR_EACH_SEAT(seat, roster)
		if (seat->holds_modal && (!top || seat->rank > top->rank))
			top = seat;
	return top;
}
