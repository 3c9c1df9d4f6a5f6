#include "client/script/journal.h"

#include <stdlib.h>

#include "client/script/prune.h"
#include "protocol/codepage.h"

enum {
	SETTLE_COST = 1024 * 1024,
	PIXELS_PER_COST = 64,
};

bool journal_init(struct journal *journal)
{
	*journal = (struct journal){
		.region = { 0, KN86_FIRST_ROW, KN86_COLS, KN86_LAST_ROW - KN86_FIRST_ROW + 1 },
		.coverage = malloc(sizeof(struct coverage)),
	};
	TAILQ_INIT(&journal->accepted);
	TAILQ_INIT(&journal->unjudged);
	return journal->coverage != NULL;
}

void journal_free(struct journal *journal)
{
	TAILQ_CONCAT(&journal->accepted, &journal->unjudged, link);
	for (struct entry *entry = TAILQ_FIRST(&journal->accepted), *next; entry; entry = next) {
		next = TAILQ_NEXT(entry, link);
		free(entry);
	}
	free(journal->coverage);
}

static int glyph_count(struct span text)
{
	int count = 0;

	for (; text.size > 0; count++)
		codepage_take(&text);
	return count;
}

static struct rect clip(struct rect area, int width, int height)
{
	const int left = max_int(area.x, 0), right = min_int(area.x + area.w, width);
	const int top = max_int(area.y, 0), bottom = min_int(area.y + area.h, height);

	return left < right && top < bottom ? (struct rect){ left, top, right - left, bottom - top }
					    : (struct rect){ 0 };
}

static struct rect cells_of(const struct journal *journal, const struct message *c)
{
	switch (c->type) {
	case COMMAND_TEXT_PUTS:
	case COMMAND_CIPHER_GRID:
		return (struct rect){ c->col, c->row, glyph_count(c->text), 1 };
	case COMMAND_TEXT_PUTC:
		return (struct rect){ c->col, c->row, 1, 1 };
	case COMMAND_TEXT_RESTYLE:
		return (struct rect){ c->col, c->row, c->length, 1 };
	case COMMAND_TEXT_CLEAR:
		return (struct rect){ 0, 0, KN86_COLS, KN86_ROWS };
	case COMMAND_TEXT_PRINT:
	case COMMAND_TEXT_SCROLL:
		return journal->region;
	default:
		return (struct rect){ c->col, c->row, c->w, c->h };
	}
}

static struct rect pixels_of(const struct journal *journal, const struct message *c)
{
	const int diameter = 2 * c->radius + 1, glyph = GLYPH_SIZE * c->scale;

	switch (c->type) {
	case COMMAND_GFX_CLEAR:
		return (struct rect){ 0, 0, KN86_WIDTH, KN86_HEIGHT };
	case COMMAND_GFX_PIXEL:
		return (struct rect){ c->x, c->y, 1, 1 };
	case COMMAND_GFX_LINE:
		return (struct rect){ min_int(c->x, c->x1), min_int(c->y, c->y1),
				      abs(c->x1 - c->x) + 1, abs(c->y1 - c->y) + 1 };
	case COMMAND_GFX_CIRCLE:
		return (struct rect){ c->x - c->radius, c->y - c->radius, diameter, diameter };
	case COMMAND_GFX_TEXT:
		return (struct rect){ c->x, c->y, glyph * glyph_count(c->text), glyph };
	case COMMAND_DRAW_SPRITE:
		return (struct rect){ c->x, c->y, journal->sprites[c->sprite].w,
				      journal->sprites[c->sprite].h };
	default:
		return (struct rect){ c->x, c->y, c->w, c->h };
	}
}

static struct rect area_of(const struct journal *journal, const struct message *command)
{
	return paints_pixels(command->type)
		       ? clip(pixels_of(journal, command), KN86_WIDTH, KN86_HEIGHT)
		       : clip(cells_of(journal, command), KN86_COLS, KN86_ROWS);
}

bool journal_add(struct journal *journal, const struct message *command, struct origin origin)
{
	const size_t size = message_size(command);
	const struct rect area = area_of(journal, command);
	const bool thin = command->type == COMMAND_GFX_LINE;
	struct entry *const entry = malloc(sizeof(*entry) + size);

	if (!entry)
		return false;
	entry->origin = origin;
	entry->cost = sizeof(*entry) + size +
		      (thin ? area.w + area.h : area.w * area.h / PIXELS_PER_COST);
	/* It has the room, so it never grows. */
	message_encode(command, &(struct buffer){ .memory = entry->encoded, .capacity = size });
	TAILQ_INSERT_TAIL(&journal->unjudged, entry, link);
	journal->unjudged_cost += entry->cost;
	return true;
}

static void accept_entry(struct journal *journal, struct entry *entry)
{
	const struct message command = entry_command(entry);

	entry->area = area_of(journal, &command);
	if (command.type == COMMAND_SPRITE_DEFINE)
		journal->sprites[command.sprite] = (struct rect){ 0, 0, command.w, command.h };
	if (command.type == COMMAND_TEXT_REGION)
		journal->region = (struct rect){ 0, command.row, KN86_COLS,
						 command.bottom - command.row + 1 };
	TAILQ_REMOVE(&journal->unjudged, entry, link);
	TAILQ_INSERT_TAIL(&journal->accepted, entry, link);
	journal->unpruned_cost += entry->cost;
}

/* Serial numbers wrap. */
static bool comes_after(uint32_t serial, uint32_t other)
{
	return (int32_t)(serial - other) > 0;
}

size_t journal_refuse(struct journal *journal, uint32_t serial)
{
	struct entry *entry;

	/* Verdicts come in order. */
	while ((entry = TAILQ_FIRST(&journal->unjudged)) &&
	       comes_after(serial, entry->origin.last_serial))
		accept_entry(journal, entry);
	if (!entry || !comes_after(serial, entry->origin.serial_before))
		return 0;

	const size_t line = entry->origin.line;
	TAILQ_REMOVE(&journal->unjudged, entry, link);
	free(entry);
	return line;
}

bool journal_needs_settling(const struct journal *journal)
{
	return journal->unjudged_cost >= SETTLE_COST;
}

static void prune_accepted(struct journal *journal)
{
	journal->pruned_cost = prune(&journal->accepted, journal->coverage);
	journal->unpruned_cost = 0;
}

void journal_settle(struct journal *journal)
{
	while (!TAILQ_EMPTY(&journal->unjudged))
		accept_entry(journal, TAILQ_FIRST(&journal->unjudged));
	journal->unjudged_cost = 0;
	/* Waiting for growth in proportion keeps the walks from adding up. */
	if (journal->unpruned_cost >= SETTLE_COST + journal->pruned_cost / 2)
		prune_accepted(journal);
}

/* These need no present, and some need the focus, which comes with the present. */
static bool acts_at_once(enum message_type type)
{
	return type >= COMMAND_CIPHER_EMIT && type != COMMAND_CIPHER_GRID;
}

void journal_replay(struct journal *journal, void (*send)(void *, const struct message *),
		    void *context)
{
	const struct entry *entry;

	journal_settle(journal);
	prune_accepted(journal);
	for (int at_once = false; at_once <= true; at_once++) {
		TAILQ_FOREACH(entry, &journal->accepted, link) {
			const struct message command = entry_command(entry);

			if (acts_at_once(command.type) == at_once)
				send(context, &command);
		}
	}
}
