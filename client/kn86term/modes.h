/* Modes, margins, the saved cursor and resets, as xterm has them. */
#ifndef KN86TERM_MODES_H
#define KN86TERM_MODES_H

#include "client/kn86term/machine.h"

void modes_reset(struct machine *machine, bool hard);
void modes_set_private(struct machine *machine, int mode, bool on);
/* These count from 1, and take 0 for the edge of the screen. */
void modes_set_rows(struct machine *machine, int top, int bottom);
void modes_set_columns(struct machine *machine, int left, int right);
void modes_designate(struct machine *machine, int set, char charset);
void modes_shift(struct machine *machine, bool shifted);
void modes_save_cursor(struct machine *machine);
void modes_restore_cursor(struct machine *machine);

#endif
