#include "tests/unit/client/kn86term/term-rig.h"

#include <locale.h>
#include <string.h>

#include "protocol/util.h"

static bool is_usual_report(const char *bytes, size_t size)
{
	char report[32] = "";

	memcpy(report, bytes, min_size(size, sizeof(report) - 1));
	return size > 2 && size < sizeof(report) && strncmp(report, "\033[", 2) == 0 &&
	       strspn(report + 2, "?>;0123456789") == size - 3 && strchr("cnR", report[size - 1]);
}

static void note_output(const char *bytes, size_t size, bool report, void *context)
{
	struct term_rig *rig = context;

	rig->sent_odd_report |= !report || !is_usual_report(bytes, size);
	if (rig->sent_size + size < sizeof(rig->sent)) {
		memcpy(rig->sent + rig->sent_size, bytes, size);
		rig->sent_size += size;
	}
}

void term_rig_start(struct term_rig *rig, const char *output)
{
	memset(rig, 0, sizeof(*rig));
	if ((MB_CUR_MAX == 1 && !setlocale(LC_CTYPE, TERMINAL_LOCALE)) ||
	    !terminal_init(&rig->terminal, RIG_HISTORY, note_output, rig))
		abort();
	term_rig_feed(rig, output);
}

void term_rig_feed(struct term_rig *rig, const char *output)
{
	terminal_feed(&rig->terminal, output, strlen(output));
}

void term_rig_end(struct term_rig *rig)
{
	terminal_free(&rig->terminal);
}

static char *trim(const char *start, char *end, char unwanted)
{
	while (end > start && end[-1] == unwanted)
		end--;
	return end;
}

const char *term_rig_text(struct term_rig *rig)
{
	char *end = rig->text;

	for (int row = 0; row < ROWS; row++) {
		const struct cell *cells =
			screen_in_view(&rig->terminal.machine.screen, row)->cells;

		for (const struct cell *cell = cells; cell < cells + COLS; cell++) {
			end += wctomb(end, cell->character ? (wchar_t)cell->character : L'_');
			if (cell->accent)
				end += wctomb(end, cell->accent);
		}
		end = trim(rig->text, end, ' ');
		*end++ = '\n';
	}
	*trim(rig->text, end, '\n') = '\0';
	return rig->text;
}

static bool keeps_its_columns(const struct line *line)
{
	for (int col = 0; col < COLS;) {
		const int width = wcwidth((wchar_t)line->cells[col++].character);

		if (width < 1 ||
		    (width == 2 && (col == COLS || line->cells[col++].character != RIGHT_HALF)))
			return false;
	}
	return true;
}

static const char *judge(struct term_rig *whole, struct term_rig *cut)
{
	const struct machine *machine = &whole->terminal.machine;
	const VTermPos cursor = machine_cursor(machine);

	if (whole->sent_odd_report)
		return "the program was sent more than a usual report";
	if (!vterm_rect_contains((VTermRect){ .end_row = ROWS, .end_col = COLS }, cursor))
		return "the cursor is off the screen";
	for (int row = 0; row < ROWS; row++) {
		const struct line *line = machine->screen.rows[row];

		if (memcmp(line, cut->terminal.machine.screen.rows[row], sizeof(*line)) != 0)
			return "the screen depends on where the bytes were cut";
		if (!keeps_its_columns(line))
			return "a character has other columns than its width";
	}
	term_rig_feed(whole, "\030\033cwell");
	return strcmp(term_rig_text(whole), "well") == 0 ? NULL : "a reset does not mend it";
}

const char *term_rig_try(const char *bytes, size_t size, size_t piece)
{
	struct term_rig whole, cut;

	term_rig_start(&whole, "");
	term_rig_start(&cut, "");
	terminal_feed(&whole.terminal, bytes, size);
	for (size_t at = 0; at < size; at += piece)
		terminal_feed(&cut.terminal, bytes + at, min_size(piece, size - at));

	const char *fault = judge(&whole, &cut);
	term_rig_end(&whole);
	term_rig_end(&cut);
	return fault;
}
