/* The walk goes from the newest command to the oldest, so each is judged by all that follow it. */
#include "client/script/prune.h"

#include <linux/input-event-codes.h>
#include <stdlib.h>

/* Each has its own budget, so that an endless log cannot push out the heading above it. */
enum account {
	ACCOUNT_TEXT,
	ACCOUNT_SCROLLING,
	ACCOUNT_PIXELS,
	ACCOUNT_COUNT
};

static const size_t budgets[ACCOUNT_COUNT] = {
	[ACCOUNT_TEXT] = 2 << 20,
	[ACCOUNT_SCROLLING] = 1 << 20,
	[ACCOUNT_PIXELS] = 16 << 20,
};

enum {
	CIPHER_ROWS = 2
};

/* For each setting, whether it is set again before anything depends on it. */
struct superseded {
	bool types[FIRST_EVENT], sprites[KN86_SPRITES], keys[KEY_CNT], oled_rows[KN86_OLED_ROWS];
};

struct walk {
	struct coverage *covered;
	struct superseded superseded;
	bool scrolls[KN86_ROWS];
	bool presented;
	int fragments;
	struct span fragment;
	size_t spent[ACCOUNT_COUNT];
};

static bool is_covered(const bool *plane, int stride, struct rect area)
{
	for (int y = area.y; y < area.y + area.h; y++)
		if (memchr(&plane[y * stride + area.x], 0, area.w))
			return false;
	return true;
}

static void set_covered(bool *plane, int stride, struct rect area, bool covered)
{
	for (int y = area.y; y < area.y + area.h; y++)
		memset(&plane[y * stride + area.x], covered, area.w);
}

static void set_cells_covered(struct walk *walk, struct rect area, bool covered)
{
	set_covered(walk->covered->glyphs, KN86_COLS, area, covered);
	set_covered(walk->covered->styles, KN86_COLS, area, covered);
}

static bool afford(struct walk *walk, enum account account, const struct entry *entry)
{
	walk->spent[account] += entry->cost;
	return walk->spent[account] <= budgets[account];
}

static bool keep_setting(bool *superseded)
{
	const bool needed = !*superseded;

	*superseded = true;
	return needed;
}

static bool fills_its_area(const struct message *command)
{
	switch (command->type) {
	case COMMAND_GFX_CLEAR:
	case COMMAND_GFX_BLIT:
		return true;
	case COMMAND_GFX_PIXEL:
		return command->ink != KN86_INK_XOR;
	case COMMAND_GFX_LINE:
		return command->ink != KN86_INK_XOR &&
		       (command->x == command->x1 || command->y == command->y1);
	case COMMAND_GFX_RECT:
		return command->ink != KN86_INK_XOR && command->fill == KN86_FILL;
	default:
		return false;
	}
}

static bool keep_pixels(struct walk *walk, const struct entry *entry, const struct message *command)
{
	if (is_covered(walk->covered->pixels, KN86_WIDTH, entry->area) ||
	    !afford(walk, ACCOUNT_PIXELS, entry))
		return false;
	if (fills_its_area(command))
		set_covered(walk->covered->pixels, KN86_WIDTH, entry->area, true);
	if (command->type == COMMAND_DRAW_SPRITE)
		walk->superseded.sprites[command->sprite] = false;
	return true;
}

static bool keep_cells(struct walk *walk, const struct entry *entry, const struct message *command)
{
	const bool restyles = command->type == COMMAND_TEXT_RESTYLE;
	bool *const plane = restyles ? walk->covered->styles : walk->covered->glyphs;

	if (is_covered(plane, KN86_COLS, entry->area) ||
	    !afford(walk, walk->scrolls[entry->area.y] ? ACCOUNT_SCROLLING : ACCOUNT_TEXT, entry))
		return false;
	if (restyles)
		set_covered(plane, KN86_COLS, entry->area, true);
	else if (command->type != COMMAND_TEXT_BOX)
		set_cells_covered(walk, entry->area, true);
	walk->superseded.types[COMMAND_TEXT_ATTR] = false;
	return true;
}

static bool keep_teletype(struct walk *walk, const struct entry *entry)
{
	bool *const superseded = walk->superseded.types;

	if (superseded[COMMAND_TEXT_CLEAR] || !afford(walk, ACCOUNT_SCROLLING, entry))
		return false;
	/* A scroll can move older text out from under what would have covered it. */
	set_cells_covered(walk, entry->area, false);
	memset(&walk->scrolls[entry->area.y], true, entry->area.h);
	superseded[COMMAND_TEXT_ATTR] = false;
	superseded[COMMAND_TEXT_CURSOR] = false;
	superseded[COMMAND_TEXT_REGION] = false;
	return true;
}

static bool keep_fragment(struct walk *walk, struct span text)
{
	if (walk->fragments == CIPHER_ROWS || text.size == 0 ||
	    (text.size == walk->fragment.size &&
	     memcmp(text.data, walk->fragment.data, text.size) == 0))
		return false;
	walk->fragment = text;
	walk->fragments++;
	return true;
}

static void uncover_all(struct walk *walk)
{
	memset(walk->covered, false, sizeof(*walk->covered));
	walk->superseded = (struct superseded){ 0 };
}

static bool keep(struct walk *walk, const struct entry *entry)
{
	const struct message command = entry_command(entry);
	struct superseded *const superseded = &walk->superseded;

	switch (command.type) {
	case COMMAND_PRESENT:
		/* What follows the last present is not shown, and so hides nothing. */
		if (!walk->presented)
			uncover_all(walk);
		return keep_setting(&walk->presented);
	case COMMAND_TEXT_CLEAR:
		set_cells_covered(walk, entry->area, true);
		return keep_setting(&superseded->types[command.type]);
	case COMMAND_TEXT_PUTS:
	case COMMAND_TEXT_PUTC:
	case COMMAND_TEXT_RESTYLE:
	case COMMAND_TEXT_ERASE:
	case COMMAND_TEXT_BOX:
	case COMMAND_CIPHER_GRID:
		return keep_cells(walk, entry, &command);
	case COMMAND_TEXT_PRINT:
	case COMMAND_TEXT_SCROLL:
		return keep_teletype(walk, entry);
	case COMMAND_SPRITE_DEFINE:
		if (!keep_setting(&superseded->sprites[command.sprite]))
			return false;
		walk->spent[ACCOUNT_PIXELS] += entry->cost;
		return true;
	case COMMAND_CIPHER_EMIT:
		return keep_fragment(walk, command.text);
	case COMMAND_KEY_RESERVE:
		return command.key < KEY_CNT && keep_setting(&superseded->keys[command.key]);
	case COMMAND_OLED_SET_ROW:
	case COMMAND_OLED_CLEAR:
		if (command.row >= 0 && command.row < KN86_OLED_ROWS)
			return keep_setting(&superseded->oled_rows[command.row]);
		return keep_setting(&superseded->types[command.type]);
	case COMMAND_DISPLAY_SET_MODE:
	case COMMAND_DISPLAY_SET_SPLIT:
	case COMMAND_TEXT_ATTR:
	case COMMAND_TEXT_CURSOR:
	case COMMAND_TEXT_REGION:
	case COMMAND_OLED_CONTEXT:
	case COMMAND_BARS:
	case COMMAND_STATUS_SET_BATTERY:
	case COMMAND_STATUS_SET_MODE:
	case COMMAND_STATUS_SET_HINT:
	case COMMAND_STATUS_SET_TIMER:
	case COMMAND_ACTION_SET:
	case COMMAND_PHOSPHOR:
		return keep_setting(&superseded->types[command.type]);
	default:
		/* The rest, such as a key or a sound, happen once and are not repeated. */
		return paints_pixels(command.type) && keep_pixels(walk, entry, &command);
	}
}

size_t prune(struct entries *entries, struct coverage *coverage)
{
	struct walk walk = { .covered = coverage };
	size_t cost = 0;

	uncover_all(&walk);
	for (struct entry *entry = TAILQ_LAST(entries, entries), *older; entry; entry = older) {
		older = TAILQ_PREV(entry, entries, link);
		if (keep(&walk, entry)) {
			cost += entry->cost;
		} else {
			TAILQ_REMOVE(entries, entry, link);
			free(entry);
		}
	}
	return cost;
}
