/* The commands that only firmware has. */
#include "client/lib/deck.h"

int kn86_bars(struct kn86 *deck, bool shown)
{
	return SEND(deck, BARS, .on = shown);
}

int kn86_status_set_battery(struct kn86 *deck, int percent)
{
	return SEND(deck, STATUS_SET_BATTERY, .percent = percent);
}

int kn86_status_set_mode(struct kn86 *deck, const char *text)
{
	return SEND(deck, STATUS_SET_MODE, .text = span_of(text));
}

int kn86_status_set_hint(struct kn86 *deck, const char *text)
{
	return SEND(deck, STATUS_SET_HINT, .text = span_of(text));
}

int kn86_status_set_timer(struct kn86 *deck, enum kn86_timer timer, uint32_t seconds)
{
	return SEND(deck, STATUS_SET_TIMER, .choice = (int)timer, .count = seconds);
}

int kn86_action_set(struct kn86 *deck, const char *prompt)
{
	return SEND(deck, ACTION_SET, .text = span_of(prompt));
}

int kn86_oled_set_row(struct kn86 *deck, int row, const char *text)
{
	return SEND(deck, OLED_SET_ROW, .row = row, .text = span_of(text));
}

int kn86_oled_clear(struct kn86 *deck, int row)
{
	return SEND(deck, OLED_CLEAR, .row = row);
}

int kn86_phosphor(struct kn86 *deck, enum kn86_phosphor phosphor)
{
	return SEND(deck, PHOSPHOR, .choice = (int)phosphor);
}

int kn86_key(struct kn86 *deck, unsigned key, enum kn86_key_state state)
{
	return SEND(deck, KEY, .key = (int)key, .choice = (int)state);
}

int kn86_key_reserve(struct kn86 *deck, unsigned key, bool reserved)
{
	return SEND(deck, KEY_RESERVE, .key = (int)key, .on = reserved);
}

int kn86_blank(struct kn86 *deck)
{
	return SEND(deck, BLANK);
}

int kn86_unblank(struct kn86 *deck)
{
	return SEND(deck, UNBLANK);
}

int kn86_release(struct kn86 *deck)
{
	return SEND(deck, RELEASE);
}

int kn86_acquire(struct kn86 *deck)
{
	return SEND(deck, ACQUIRE);
}

int kn86_focus(struct kn86 *deck, uint32_t id)
{
	return SEND(deck, FOCUS, .id = id);
}

int kn86_kick(struct kn86 *deck, uint32_t id)
{
	return SEND(deck, KICK, .id = id);
}

int kn86_watch_cartridges(struct kn86 *deck)
{
	return SEND(deck, WATCH_CARTRIDGES);
}

int kn86_tick(struct kn86 *deck, uint32_t frames)
{
	return SEND(deck, TICK, .count = frames);
}

int kn86_type(struct kn86 *deck, const char *text)
{
	return SEND(deck, TYPE, .text = span_of(text));
}

int kn86_raise(struct kn86 *deck, uint32_t id)
{
	return SEND(deck, RAISE, .id = id);
}

int kn86_modal(struct kn86 *deck, bool on)
{
	return SEND(deck, MODAL, .on = on);
}
