/* Reads the charge from the kernel's power-supply class, now and then. */
#ifndef KN86_BATTERY_H
#define KN86_BATTERY_H

#include "daemon/pacer/pacer.h"

struct battery {
	struct display *display;
	struct event *timer;
	bool polling;
	bool failed; /* and that is logged */
};

bool battery_start(struct battery *battery, struct event_base *base, struct display *display);
void battery_stop(struct battery *battery);
/* Reads it now. Polling pauses while the deck is blank, and with no battery configured. */
void battery_read(struct battery *battery);
void battery_resume_if_awake(struct battery *battery);

#endif
