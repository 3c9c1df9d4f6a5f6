/* For a walk back through commands: the cells and pixels whose earlier values no longer matter. */
#ifndef KN86_COVERAGE_H
#define KN86_COVERAGE_H

#include "client/script/entry.h"

enum {
	COVERAGE_BOXES = 64
};

struct coverage {
	bool glyphs[KN86_ROWS * KN86_COLS], styles[KN86_ROWS * KN86_COLS];
	const struct entry *boxes[COVERAGE_BOXES]; /* joined ones, which hide only their twins */
	size_t box_count;
	bool has_pixels; /* some may be covered */
	bool pixels[KN86_HEIGHT * KN86_WIDTH];
};

void coverage_clear_cells(struct coverage *coverage, struct rect area);
void coverage_clear_pixels(struct coverage *coverage);
/* Whether the commands that were added leave no trace of this one, which came before them. */
bool coverage_hides(const struct coverage *coverage, const struct entry *entry,
		    const struct message *command);
/* Covers what a command overwrites, and uncovers what it reads. The entry must stay. */
void coverage_add(struct coverage *coverage, const struct entry *entry,
		  const struct message *command);

#endif
