/* Decides which of a journal's commands the picture still depends on. */
#ifndef KN86_PRUNE_H
#define KN86_PRUNE_H

#include "client/script/entry.h"

/*
 * Frees what later commands hide, what dialogs other than the open one drew and, beyond a budget,
 * the oldest. Returns the cost of the rest. began_hidden: the first present did not take the focus.
 */
size_t prune(struct entries *entries, uint32_t open_dialog, bool began_hidden);

#endif
