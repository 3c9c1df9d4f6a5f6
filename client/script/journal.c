#include "client/script/journal.h"

#include <stdlib.h>

#include "client/script/prune.h"

enum {
	SETTLE_COST = 1024 * 1024,
	PIXELS_PER_COST = 64,
};

void journal_init(struct journal *journal)
{
	*journal = (struct journal){ 0 };
	setting_init(&journal->setting);
	TAILQ_INIT(&journal->accepted);
	TAILQ_INIT(&journal->unjudged);
}

void journal_free(struct journal *journal)
{
	TAILQ_CONCAT(&journal->accepted, &journal->unjudged, link);
	for (struct entry *entry = TAILQ_FIRST(&journal->accepted), *next; entry; entry = next) {
		next = TAILQ_NEXT(entry, link);
		free(entry);
	}
}

bool journal_add(struct journal *journal, const struct message *command, struct origin origin)
{
	const size_t size = message_size(command);
	const struct rect area = setting_area(&journal->setting, command);
	const bool thin = command->type == COMMAND_GFX_LINE;
	struct entry *const entry = malloc(sizeof(*entry) + size);

	if (!entry)
		return false;
	entry->origin = origin;
	entry->cost = sizeof(*entry) + size +
		      (thin ? area.w + area.h : area.w * area.h / PIXELS_PER_COST);
	entry_encode(entry, command);
	TAILQ_INSERT_TAIL(&journal->unjudged, entry, link);
	journal->unjudged_cost += entry->cost;
	return true;
}

static void accept_entry(struct journal *journal, struct entry *entry)
{
	const struct message command = entry_command(entry);

	entry->area = setting_area(&journal->setting, &command);
	entry->manner = journal->setting.manner;
	setting_follow(&journal->setting, &command);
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
	journal->pruned_cost =
		prune(&journal->accepted, journal->setting.manner.dialog, journal->began_hidden);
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

void journal_restart(struct journal *journal)
{
	journal_settle(journal);
	prune_accepted(journal);
}

static enum journal_part part_of(enum message_type type)
{
	return type == COMMAND_CIPHER_EMIT || type == COMMAND_OLED_CONTEXT ? JOURNAL_VOICE
									   : JOURNAL_PICTURE;
}

void journal_replay(const struct journal *journal, enum journal_part part,
		    void (*send)(void *, const struct message *), void *context)
{
	const struct entry *entry;

	TAILQ_FOREACH(entry, &journal->accepted, link) {
		if (part_of(message_read_header(entry->encoded).type) == part) {
			const struct message command = entry_command(entry);

			send(context, &command);
		}
	}
}
