/* The latest values of something that is measured once a frame. All zeros is an empty set. */
#ifndef KN86_SAMPLES_H
#define KN86_SAMPLES_H

#include "protocol/util.h"

enum {
	SAMPLES_KEPT = 256
};

struct samples {
	int64_t values[SAMPLES_KEPT];
	int64_t added;
};

void samples_add(struct samples *samples, int64_t value);
/* Needs at least one sample. */
int64_t samples_percentile(const struct samples *samples, int percent);
int samples_above(const struct samples *samples, int64_t threshold);

#endif
