/* The keys and the focus as the caller knows them, so that each down gets its up. */
#ifndef KN86_LEDGER_H
#define KN86_LEDGER_H

#include <linux/input-event-codes.h>

#include "protocol/message.h"

enum known_focus {
	FOCUS_UNTOLD,
	FOCUS_OFF,
	FOCUS_ON,
	FOCUS_WAS_ON, /* by the word of a daemon that has gone */
};

/* All zeros is a caller that has been told nothing. */
struct ledger {
	bool held[KEY_CNT];
	uint32_t keysyms[KEY_CNT];
	enum known_focus focus;
};

/* Notes an event on its way to the caller. False for one that would repeat what it knows. */
bool ledger_enter(struct ledger *ledger, const struct message *event);
/* Makes the up of one held key. False when none is held. */
bool ledger_release_key(struct ledger *ledger, struct message *up);
/* Makes the event that the caller must have before the next one, if any is owed. */
bool ledger_owes(struct ledger *ledger, const struct message *next, struct message *owed);

#endif
