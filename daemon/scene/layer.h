/*
 * There is one firmware layer. Each control connection draws on a draft of its own, so that one's
 * present never shows half of another's frame.
 */
#ifndef KN86_LAYER_H
#define KN86_LAYER_H

#include "daemon/scene/grid.h"

struct draft {
	struct pen pen;
	struct grid grid;
};

void draft_init(struct draft *draft);
/* Moves what was drawn onto the layer. */
void draft_present(struct draft *draft, struct grid *layer);

#endif
