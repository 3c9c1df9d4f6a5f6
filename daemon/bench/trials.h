/* The trials that need no peer. Each prints its part of the report. */
#ifndef KN86_TRIALS_H
#define KN86_TRIALS_H

#include "daemon/output/output.h"

/* The output is in XRGB8888. */
void try_frames(const struct output *output, int rounds);
void try_commands(const struct output *output, int rounds);

#endif
