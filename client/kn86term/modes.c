#include "client/kn86term/modes.h"

enum private_mode {
	APPLICATION_CURSOR = 1,
	WIDE_SCREEN = 3,
	REVERSE_VIDEO = 5,
	ORIGIN = 6,
	AUTOWRAP = 7,
	SHOW_CURSOR = 25,
	ALLOW_WIDE_SCREEN = 40,
	ALTERNATE_SCREEN = 47,
	APPLICATION_KEYPAD = 66,
	SIDE_MARGINS = 69,
	ALTERNATE_SCREEN_CLEARED = 1047,
	SAVE_CURSOR = 1048,
	ALTERNATE_SCREEN_AND_CURSOR = 1049,
};

void modes_reset(struct machine *machine, bool hard)
{
	struct modes *modes = &machine->modes;
	const struct saved_cursor of_main_screen = modes->saved[0];

	machine->manner = (struct manner){ .charsets = { 'B', 'B' } };
	pen_reset(&machine->manner.pen);
	*modes = (struct modes){ .bottom = ROWS - 1 };
	modes->saved[0].manner = modes->saved[1].manner = machine->manner;
	if (hard) {
		screen_choose(&machine->screen, false);
		machine->repeatable = 0;
	} else if (machine->screen.alternate) {
		modes->saved[0] = of_main_screen;
	}
	machine->latest = NULL;
	machine_set_wrap(machine, false);
	vterm_state_reset(machine->state, hard);
}

static void pass_on(struct machine *machine, int mode, bool on)
{
	if (mode == ORIGIN || (mode == AUTOWRAP && !on))
		machine_set_wrap(machine, false);
	machine_escape(machine, "[?%d%c", mode, on ? 'h' : 'l');
}

void modes_set_rows(struct machine *machine, int top, int bottom)
{
	top = top ? top : 1;
	bottom = bottom && bottom < ROWS ? bottom : ROWS;
	if (top >= bottom)
		return;
	machine_set_wrap(machine, false);
	machine->modes.top = top - 1;
	machine->modes.bottom = bottom - 1;
	machine_escape(machine, "[%d;%dr", top, bottom);
}

void modes_set_columns(struct machine *machine, int left, int right)
{
	left = left ? left : 1;
	right = right && right < COLS ? right : COLS;
	if (left >= right)
		return;
	machine_set_wrap(machine, false);
	machine->modes.left = left - 1;
	machine_escape(machine, "[%d;%ds", left, right);
}

void modes_designate(struct machine *machine, int set, char charset)
{
	machine->manner.charsets[set] = charset;
	machine_escape(machine, "%c%c", '(' + set, charset);
}

void modes_shift(struct machine *machine, bool shifted)
{
	machine->manner.shifted = shifted;
	machine_control(machine, shifted ? '\016' : '\017');
}

/* libvterm has one saved cursor for both screens, and saves neither the charsets nor the origin. */
void modes_save_cursor(struct machine *machine)
{
	machine->modes.saved[machine->screen.alternate] =
		(struct saved_cursor){ machine_cursor(machine), machine->manner,
				       machine->wrap_waits };
}

void modes_restore_cursor(struct machine *machine)
{
	const struct modes *modes = &machine->modes;
	const struct saved_cursor *saved = &modes->saved[machine->screen.alternate];
	const bool origin = saved->manner.origin;
	const int top = origin ? modes->top : 0;
	const int left = origin && modes->side_margins ? modes->left : 0;

	machine->manner = saved->manner;
	modes_designate(machine, 0, saved->manner.charsets[0]);
	modes_designate(machine, 1, saved->manner.charsets[1]);
	modes_shift(machine, saved->manner.shifted);
	pass_on(machine, ORIGIN, origin);
	machine_escape(machine, "[%d;%dH", clamp(saved->place.row - top, 0, ROWS) + 1,
		       clamp(saved->place.col - left, 0, COLS) + 1);
	machine_set_wrap(machine, saved->wrap_waits);
}

static void switch_screens(struct machine *machine, enum private_mode mode, bool on)
{
	struct screen *screen = &machine->screen;

	if (on && (mode == SAVE_CURSOR || mode == ALTERNATE_SCREEN_AND_CURSOR))
		modes_save_cursor(machine);
	if (!on && mode == ALTERNATE_SCREEN_CLEARED && screen->alternate)
		screen_erase_all(screen, machine_erasing_ground(machine));
	if (mode != SAVE_CURSOR)
		screen_choose(screen, on);
	if (on && mode == ALTERNATE_SCREEN_AND_CURSOR)
		screen_erase_all(screen, machine_erasing_ground(machine));
	if (!on && (mode == SAVE_CURSOR || mode == ALTERNATE_SCREEN_AND_CURSOR))
		modes_restore_cursor(machine);
}

void modes_set_private(struct machine *machine, int mode, bool on)
{
	struct modes *modes = &machine->modes;

	switch (mode) {
	case ORIGIN:
		machine->manner.origin = on;
		pass_on(machine, mode, on);
		break;
	case SIDE_MARGINS:
		modes->side_margins = on;
		pass_on(machine, mode, on);
		break;
	case APPLICATION_CURSOR:
	case AUTOWRAP:
		pass_on(machine, mode, on);
		break;
	case WIDE_SCREEN:
		/* The width stays, but a program may count on the rest. */
		if (modes->may_change_width) {
			modes_set_rows(machine, 0, 0);
			screen_erase_all(&machine->screen, machine_erasing_ground(machine));
		}
		break;
	case ALLOW_WIDE_SCREEN:
		modes->may_change_width = on;
		break;
	case REVERSE_VIDEO:
		modes->reverse_video = on;
		break;
	case SHOW_CURSOR:
		modes->cursor_hidden = !on;
		break;
	case APPLICATION_KEYPAD:
		modes->application_keypad = on;
		break;
	case ALTERNATE_SCREEN:
	case ALTERNATE_SCREEN_CLEARED:
	case SAVE_CURSOR:
	case ALTERNATE_SCREEN_AND_CURSOR:
		switch_screens(machine, mode, on);
		break;
	}
}
