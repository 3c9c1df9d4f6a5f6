#include "client/lib/ledger.h"

bool ledger_enter(struct ledger *ledger, const struct message *event)
{
	const enum known_focus before = ledger->focus;

	if (event->type == EVENT_KEY && event->key < KEY_CNT && event->choice <= KN86_KEY_REPEAT) {
		ledger->held[event->key] = event->choice != KN86_KEY_UP;
		ledger->keysyms[event->key] = event->keysym;
	} else if (event->type == EVENT_GOODBYE && before == FOCUS_ON) {
		ledger->focus = FOCUS_WAS_ON;
	} else if (event->type == EVENT_FOCUS) {
		ledger->focus = event->on ? FOCUS_ON : FOCUS_OFF;
		return ledger->focus != before;
	}
	return true;
}

bool ledger_release_key(struct ledger *ledger, struct message *up)
{
	const bool *const held = memchr(ledger->held, 1, sizeof(ledger->held));

	if (!held)
		return false;

	const int key = (int)(held - ledger->held);
	*up = (struct message){
		.type = EVENT_KEY, .key = key, .choice = KN86_KEY_UP, .keysym = ledger->keysyms[key]
	};
	return ledger_enter(ledger, up);
}

bool ledger_owes(struct ledger *ledger, const struct message *next, struct message *owed)
{
	if (next->type == EVENT_GOODBYE)
		return ledger_release_key(ledger, owed);
	/* No sooner: a program that draws only while focused must still present to a new daemon. */
	if (next->type != EVENT_FOCUS || !next->on || ledger->focus != FOCUS_WAS_ON)
		return false;
	*owed = (struct message){ .type = EVENT_FOCUS };
	return ledger_enter(ledger, owed);
}
