/* Decides which of a journal's commands the picture still depends on. */
#ifndef KN86_PRUNE_H
#define KN86_PRUNE_H

#include "client/script/entry.h"

/* Working space: what the commands that come later have overwritten. */
struct coverage {
	bool glyphs[KN86_ROWS * KN86_COLS], styles[KN86_ROWS * KN86_COLS];
	bool pixels[KN86_HEIGHT * KN86_WIDTH];
};

static inline bool paints_pixels(enum message_type type)
{
	return type >= COMMAND_GFX_CLEAR && type <= COMMAND_DRAW_SPRITE &&
	       type != COMMAND_SPRITE_DEFINE;
}

/* Frees what later commands hide and, beyond a budget, the oldest. Returns the cost of the rest. */
size_t prune(struct entries *entries, struct coverage *coverage);

#endif
