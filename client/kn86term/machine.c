#include "client/kn86term/machine.h"

#include <stdarg.h>
#include <stdio.h>
#include <wchar.h>

/*
 * libvterm's widths are not those of the C library, by which programs lay out their text, and it
 * can be led off the screen by a width of 0 or -1. So it places this, once for each column.
 */
#define STAND_IN "\uFFFD"

enum {
	REPLACEMENT = 0xfffd,
	ESCAPE_SIZE = 32,
};

static int on_glyph(VTermGlyphInfo *glyph, VTermPos place, void *context)
{
	struct machine *machine = context;
	struct cell cell = machine->manner.pen.cell;

	if (place.row < 0 || place.row >= ROWS || place.col < 0 || place.col >= COLS)
		return true;

	struct line *line = machine->screen.rows[place.row];

	cell.character = glyph->chars[0] == REPLACEMENT ? machine->stood_for : glyph->chars[0];
	if (glyph->protected_cell)
		cell.flags |= CELL_PROTECTED;
	line_part(line, place.col);
	line_part(line, place.col + 1);
	machine->wrap_waits = place.col == COLS - 1;
	if (cell.character != RIGHT_HALF)
		machine->latest = &line->cells[place.col];
	line->cells[place.col] = cell;
	return true;
}

static int on_scroll(VTermRect area, int up, int left, void *context)
{
	struct machine *machine = context;

	screen_scroll(&machine->screen, area, up, left, machine_erasing_ground(machine));
	return true;
}

static int on_erase(VTermRect area, int selective, void *context)
{
	struct machine *machine = context;

	screen_erase(&machine->screen, area, selective, machine_erasing_ground(machine));
	return true;
}

static void on_output(const char *bytes, size_t size, void *context)
{
	const struct machine *machine = context;

	machine->output(bytes, size, machine->answering, machine->context);
}

bool machine_init(struct machine *machine, int history_limit, machine_output *output, void *context)
{
	static const VTermStateCallbacks callbacks = { .putglyph = on_glyph,
						       .scrollrect = on_scroll,
						       .erase = on_erase };

	*machine = (struct machine){ .output = output, .context = context };
	if (!screen_init(&machine->screen, history_limit) ||
	    !(machine->vterm = vterm_new(ROWS, COLS)))
		return false;
	vterm_set_utf8(machine->vterm, true);
	vterm_output_set_callback(machine->vterm, on_output, machine);
	machine->state = vterm_obtain_state(machine->vterm);
	vterm_state_set_callbacks(machine->state, &callbacks, machine);
	return true;
}

void machine_free(struct machine *machine)
{
	if (machine->vterm)
		vterm_free(machine->vterm);
	screen_free(&machine->screen);
}

void machine_print(struct machine *machine, const char *text, size_t size)
{
	vterm_input_write(machine->vterm, text, size);
	machine->repeatable = (uint8_t)text[size - 1];
}

static void place(struct machine *machine, uint32_t character)
{
	machine->stood_for = character;
	vterm_input_write(machine->vterm, STAND_IN, sizeof(STAND_IN) - 1);
}

/* One that starts in the last column moves to the next line, or with no wrapping is left out. */
static void place_wide(struct machine *machine, uint32_t character)
{
	for (int tries = 0; tries < 2; tries++) {
		place(machine, character);
		if (!machine->wrap_waits) {
			place(machine, RIGHT_HALF);
			return;
		}
		if (machine->latest)
			machine->latest->character = ' ';
	}
}

void machine_set_wrap(struct machine *machine, bool waits)
{
	if (machine->wrap_waits == waits)
		return;

	const VTermPos cursor = machine_cursor(machine);
	struct line *line = machine->screen.rows[cursor.row];
	const struct line kept = *line;

	/* libvterm has no switch for it: a character sets it, and a move to the right ends it. */
	machine->wrap_waits = false;
	if (cursor.col == COLS - 1 && waits)
		place(machine, ' ');
	else if (cursor.col == COLS - 1)
		machine_escape(machine, "[C");
	*line = kept;
	machine->latest = NULL;
}

void machine_put(struct machine *machine, uint32_t character)
{
	const int width = wcwidth((wchar_t)character);

	if (width == 0) {
		if (machine->latest && !machine->latest->accent && character >= 0x300 &&
		    character <= 0x36f)
			machine->latest->accent = (uint16_t)character;
		return;
	}
	if (character >= ' ' && character <= '~')
		machine_print(machine, &(char){ (char)character }, 1);
	else if (width == 2)
		place_wide(machine, character);
	else
		place(machine, width == 1 ? character : REPLACEMENT);
	machine->repeatable = character;
}

void machine_control(struct machine *machine, char control)
{
	vterm_input_write(machine->vterm, &control, 1);
	machine->latest = NULL;
}

void machine_escape(struct machine *machine, const char *format, ...)
{
	char sequence[ESCAPE_SIZE] = "\033";
	va_list arguments;

	va_start(arguments, format);
	const int size = 1 + vsnprintf(sequence + 1, sizeof(sequence) - 1, format, arguments);
	va_end(arguments);

	machine->answering = true;
	if (size < ESCAPE_SIZE)
		vterm_input_write(machine->vterm, sequence, size);
	machine->answering = false;
	machine->latest = NULL;
}

VTermPos machine_cursor(const struct machine *machine)
{
	VTermPos place;

	vterm_state_get_cursorpos(machine->state, &place);
	return place;
}
