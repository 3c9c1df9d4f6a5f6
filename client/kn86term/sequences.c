#include "client/kn86term/sequences.h"

#include <string.h>

#include "client/kn86term/modes.h"

#define C1_INDEXES "\x84\x85\x8d" /* down, to the next line, and up */
#define MOVES_AND_EDITS "@ABCDEFGHJKLMPXZ`adef"

enum {
	LARGEST_ARGUMENT = 9999,
	C1_TO_ASCII = 0x40,
	ERASE_HISTORY = 3,
};

static bool is_one_of(int byte, const char *bytes)
{
	return byte != 0 && strchr(bytes, byte) != NULL;
}

void sequence_control(struct machine *machine, unsigned char control)
{
	if (is_one_of(control, "\b\n\v\f\r" C1_INDEXES))
		machine_set_wrap(machine, false);
	if (control >= '\b' && control <= '\r')
		machine_control(machine, (char)control);
	else if (control == '\a')
		machine->rang = true;
	else if (control == '\016' || control == '\017')
		modes_shift(machine, control == '\016');
	else if (control > '~' && is_one_of(control - C1_TO_ASCII, "DEHMNO"))
		machine_escape(machine, "%c", control - C1_TO_ASCII);
}

void sequence_escape(struct machine *machine, const char *bytes, size_t size)
{
	const char first = bytes[0], last = bytes[size - 1];

	if (size == 2 && is_one_of(first, "()") && is_one_of(last, "0AB")) {
		modes_designate(machine, first - '(', last);
	} else if (size == 2 && is_one_of(first, "*+") && is_one_of(last, "0AB")) {
		machine_escape(machine, "%c%c", first, last);
	} else if (size == 2 && first == '#' && last == '8') {
		modes_set_rows(machine, 0, 0);
		machine_escape(machine, "#8");
		machine_set_wrap(machine, false);
	} else if (first == '7') {
		modes_save_cursor(machine);
	} else if (first == '8') {
		modes_restore_cursor(machine);
	} else if (first == '=' || first == '>') {
		machine->modes.application_keypad = first == '=';
	} else if (first == 'c') {
		modes_reset(machine, true);
	}
}

/* 0 for one that is left out. libvterm's sums overflow on a large one. */
static int argument(const struct csi *csi, int index)
{
	const long value = index < csi->count ? (long)CSI_ARG_OR(csi->arguments[index], 0) : 0;

	return value < LARGEST_ARGUMENT ? (int)value : LARGEST_ARGUMENT;
}

/* libvterm lets these pass the margins. */
static void move_vertically(struct machine *machine, int down, bool to_first_column)
{
	const struct modes *modes = &machine->modes;
	const int row = machine_cursor(machine).row;
	const int target = clamp(row + down, row >= modes->top ? modes->top : 0,
				 row <= modes->bottom ? modes->bottom : ROWS - 1);

	machine_escape(machine, "[%dd", target + 1 - (machine->manner.origin ? modes->top : 0));
	if (to_first_column)
		machine_control(machine, '\r');
}

/* libvterm does nothing outside the rows that scroll. */
static void shift_characters(struct machine *machine, int left)
{
	const VTermPos at = machine_cursor(machine);

	if (machine->modes.side_margins)
		machine_escape(machine, "[%d%c", abs(left), left > 0 ? 'P' : '@');
	else
		screen_scroll(&machine->screen, (VTermRect){ at.row, at.row + 1, at.col, COLS }, 0,
			      left, machine_erasing_ground(machine));
}

/* libvterm leaves the cursor in its column. */
static void shift_lines(struct machine *machine, int count, char final)
{
	const struct modes *modes = &machine->modes;
	const int row = machine_cursor(machine).row;

	machine_escape(machine, "[%d%c", count, final);
	if (row >= modes->top && row <= modes->bottom)
		machine_escape(machine, "[%dG", (modes->side_margins ? modes->left : 0) + 1);
}

/* libvterm never returns from this if no character came before it. */
static void repeat(struct machine *machine, int count)
{
	for (int i = 0; i < count && i < ROWS * COLS && machine->repeatable; i++)
		machine_put(machine, machine->repeatable);
}

static void obey_plain(struct machine *machine, const struct csi *csi)
{
	const char final = csi->final;
	const int first = argument(csi, 0), second = argument(csi, 1), count = first ? first : 1;

	if (is_one_of(final, MOVES_AND_EDITS))
		machine_set_wrap(machine, false);
	if (final == 'H' || final == 'f')
		machine_escape(machine, "[%d;%dH", count, second ? second : 1);
	else if (final == 'J' && first == ERASE_HISTORY)
		screen_forget_history(&machine->screen);
	else if (is_one_of(final, "JKcgn"))
		machine_escape(machine, "[%d%c", first, final);
	else if (is_one_of(final, "CDGISTXZ`ade"))
		machine_escape(machine, "[%d%c", count, final);
	else if (is_one_of(final, "ABEF"))
		move_vertically(machine, is_one_of(final, "BE") ? count : -count, final >= 'E');
	else if (final == 'L' || final == 'M')
		shift_lines(machine, count, final);
	else if (final == '@' || final == 'P')
		shift_characters(machine, final == 'P' ? count : -count);
	else if (final == 'b')
		repeat(machine, count);
	else if (final == 'r')
		modes_set_rows(machine, first, second);
	else if (final == 's' && machine->modes.side_margins)
		modes_set_columns(machine, first, second);
	else if (final == 's')
		modes_save_cursor(machine);
	else if (final == 'u')
		modes_restore_cursor(machine);
	else if (final == 'h' || final == 'l')
		for (int i = 0; i < csi->count; i++)
			machine_escape(machine, "[%d%c", argument(csi, i), final);
}

static bool is(const struct csi *csi, char leader, char intermediate, const char *finals)
{
	return csi->leader == leader && csi->intermediate == intermediate &&
	       is_one_of(csi->final, finals);
}

void sequence_csi(struct machine *machine, const struct csi *csi)
{
	const bool plain = !csi->leader && !csi->intermediate;

	if (plain && csi->final == 'm')
		pen_select(&machine->manner.pen, csi->arguments, csi->count);
	else if (plain)
		obey_plain(machine, csi);
	else if (is(csi, '?', 0, "JKn") || is(csi, '>', 0, "c"))
		machine_escape(machine, "[%c%d%c", csi->leader, argument(csi, 0), csi->final);
	else if (is(csi, 0, '"', "q") || is(csi, 0, '\'', "}~"))
		machine_escape(machine, "[%d%c%c", argument(csi, 0), csi->intermediate, csi->final);
	else if (is(csi, 0, '!', "p"))
		modes_reset(machine, false);
	else if (is(csi, '?', 0, "hl"))
		for (int i = 0; i < csi->count; i++)
			modes_set_private(machine, argument(csi, i), csi->final == 'h');
}
