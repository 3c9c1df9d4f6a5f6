/* The walk goes from the newest command to the oldest, so each is judged by all that follow it. */
#include "client/script/prune.h"

#include <linux/input-event-codes.h>
#include <stdlib.h>

#include "client/script/coverage.h"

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
	struct entries *entries;
	struct coverage *covered;
	struct superseded superseded;
	bool scrolls[KN86_ROWS];
	bool presented, modal_changed;
	uint32_t open_dialog;
	struct entry
		*freeings[KN86_SPRITES]; /* each the oldest so far, if no definition is older */
	int fragments;
	bool drops_early_fragments; /* those from before the first present */
	struct span fragment;
	size_t spent[ACCOUNT_COUNT];
};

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

static bool keep_drawing(struct walk *walk, enum account account, const struct entry *entry,
			 const struct message *command)
{
	if (coverage_hides(walk->covered, entry, command) || !afford(walk, account, entry))
		return false;
	coverage_add(walk->covered, entry, command);
	return true;
}

static bool keep_pixels(struct walk *walk, const struct entry *entry, const struct message *command)
{
	if (!keep_drawing(walk, ACCOUNT_PIXELS, entry, command))
		return false;
	if (command->type == COMMAND_DRAW_SPRITE)
		walk->superseded.sprites[command->sprite] = false;
	if (command->fill == KN86_FILL)
		walk->superseded.types[COMMAND_GFX_PATTERN] = false;
	return true;
}

static void depend_on_pen(struct walk *walk)
{
	walk->superseded.types[COMMAND_TEXT_ATTR] = false;
	walk->superseded.types[COMMAND_TEXT_JOIN] = false;
}

static bool keep_cells(struct walk *walk, const struct entry *entry, const struct message *command)
{
	if (entry->manner.dialog != 0 && entry->manner.dialog != walk->open_dialog)
		return false;
	if (command->type == COMMAND_TEXT_CLEAR) {
		coverage_add(walk->covered, entry, command);
		return keep_setting(&walk->superseded.types[command->type]);
	}
	if (!keep_drawing(walk, walk->scrolls[entry->area.y] ? ACCOUNT_SCROLLING : ACCOUNT_TEXT,
			  entry, command))
		return false;
	depend_on_pen(walk);
	return true;
}

static bool keep_teletype(struct walk *walk, const struct entry *entry)
{
	bool *const superseded = walk->superseded.types;

	if (superseded[COMMAND_TEXT_CLEAR] || !afford(walk, ACCOUNT_SCROLLING, entry))
		return false;
	/* A scroll can move older text out from under what would have covered it. */
	coverage_clear_cells(walk->covered, entry->area);
	memset(&walk->scrolls[entry->area.y], true, entry->area.h);
	depend_on_pen(walk);
	superseded[COMMAND_TEXT_CURSOR] = false;
	superseded[COMMAND_TEXT_REGION] = false;
	return true;
}

static void drop(struct walk *walk, struct entry *entry)
{
	if (entry) {
		TAILQ_REMOVE(walk->entries, entry, link);
		free(entry);
	}
}

/*
 * A definition that nothing draws still ended an older one. It stays as a freeing of that, or a
 * replay could need more sprite memory than the script ever did.
 */
static void keep_sprite(struct walk *walk, struct entry *entry, int sprite)
{
	const struct message freeing = { .type = COMMAND_SPRITE_DEFINE, .sprite = sprite };

	if (keep_setting(&walk->superseded.sprites[sprite])) {
		walk->spent[ACCOUNT_PIXELS] += entry->cost;
		walk->freeings[sprite] = NULL;
		return;
	}
	drop(walk, walk->freeings[sprite]);
	entry_encode(entry, &freeing);
	walk->freeings[sprite] = entry;
}

/* One that waits for the first present is spoken only if it is the last, and gets the focus. */
static bool keep_fragment(struct walk *walk, const struct entry *entry, struct span text)
{
	if (text.size == 0 ||
	    (!entry->manner.presented && !keep_setting(&walk->drops_early_fragments) &&
	     entry->origin.unfocused))
		return false;
	if (walk->fragments == CIPHER_ROWS ||
	    (text.size == walk->fragment.size &&
	     memcmp(text.data, walk->fragment.data, text.size) == 0))
		return false;
	walk->fragment = text;
	walk->fragments++;
	return true;
}

static void uncover_cells(struct walk *walk)
{
	coverage_clear_cells(walk->covered, (struct rect){ 0, 0, KN86_COLS, KN86_ROWS });
	walk->superseded.types[COMMAND_TEXT_CLEAR] = false;
}

static void uncover_all(struct walk *walk)
{
	uncover_cells(walk);
	coverage_clear_pixels(walk->covered);
	walk->superseded = (struct superseded){ 0 };
}

/* Only the latest change is kept. A dialog lies above the layer, and so hides nothing of it. */
static bool keep_modal(struct walk *walk, const struct entry *entry, bool on)
{
	if (on == (entry->manner.dialog != 0) || !keep_setting(&walk->modal_changed))
		return false;
	if (on)
		uncover_cells(walk);
	return true;
}

static bool keep(struct walk *walk, struct entry *entry)
{
	const struct message command = entry_command(entry);
	struct superseded *const superseded = &walk->superseded;

	switch (command.type) {
	case COMMAND_PRESENT:
		/* What follows the last present is not shown, and so hides nothing. */
		if (!walk->presented)
			uncover_all(walk);
		return keep_setting(&walk->presented);
	case COMMAND_MODAL:
		return keep_modal(walk, entry, command.on);
	case COMMAND_TEXT_CLEAR:
	case COMMAND_TEXT_FILL:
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
		keep_sprite(walk, entry, command.sprite);
		return true;
	case COMMAND_CIPHER_EMIT:
		return keep_fragment(walk, entry, command.text);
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
	case COMMAND_TEXT_JOIN:
	case COMMAND_GFX_PATTERN:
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

size_t prune(struct entries *entries, uint32_t open_dialog, bool began_hidden)
{
	static struct coverage coverage; /* working space, too large for a stack */
	struct walk walk = { .entries = entries,
			     .covered = &coverage,
			     .open_dialog = open_dialog,
			     .drops_early_fragments = began_hidden };
	struct entry *entry;
	size_t cost = 0;

	uncover_all(&walk);
	for (struct entry *older = TAILQ_LAST(entries, entries); (entry = older);) {
		older = TAILQ_PREV(entry, entries, link);
		if (!keep(&walk, entry))
			drop(&walk, entry);
	}
	for (int sprite = 0; sprite < KN86_SPRITES; sprite++)
		drop(&walk, walk.freeings[sprite]);
	TAILQ_FOREACH(entry, entries, link)
		cost += entry->cost;
	return cost;
}
