/*
 * The commands that a script has sent. It traces a refusal to its line, and draws the picture again
 * for a daemon that has restarted. It forgets what no longer shows, and is bounded whatever comes.
 */
#ifndef KN86_JOURNAL_H
#define KN86_JOURNAL_H

#include "client/script/entry.h"

struct journal {
	struct entries accepted, unjudged;
	size_t unjudged_cost, unpruned_cost, pruned_cost;
	struct setting setting; /* as the accepted commands leave it */
	bool began_hidden;	/* the first present did not take the focus */
};

void journal_init(struct journal *journal);
/* False when memory runs out. */
bool journal_add(struct journal *journal, const struct message *command, struct origin origin);
void journal_free(struct journal *journal);

/* Forgets a refused command and returns its line, or 0 if it is not one that awaits a verdict. */
size_t journal_refuse(struct journal *journal, uint32_t serial);
/* True when so much awaits a verdict that it is time to sync, and then to settle. */
bool journal_needs_settling(const struct journal *journal);
/* Takes all that has not been refused as accepted. */
void journal_settle(struct journal *journal);

enum journal_part {
	JOURNAL_PICTURE, /* with the pending frame, and all else that needs no focus */
	JOURNAL_VOICE,	 /* the fragments and the context */
};

/* Settles, and keeps only what a fresh daemon needs. */
void journal_restart(struct journal *journal);
/* Sends one part of that. */
void journal_replay(const struct journal *journal, enum journal_part part,
		    void (*send)(void *, const struct message *), void *context);

#endif
