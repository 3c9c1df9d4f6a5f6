/* Counts frames, from the monotonic clock or by hand. */
#ifndef KN86_CLOCK_H
#define KN86_CLOCK_H

#include "daemon/scene/bars.h"

struct frame_clock {
	bool manual;
	int64_t ticks;	  /* of the manual clock */
	int64_t start_ns; /* of the real one */
};

int64_t frame_clock_frame(const struct frame_clock *clock);
struct moment frame_clock_moment(const struct frame_clock *clock);
/* For time stamps: the manual clock gives the same ones on every run. */
int64_t frame_clock_us(const struct frame_clock *clock);
/* When a frame of the real clock begins, as monotonic_ns() counts. */
int64_t frame_clock_deadline(const struct frame_clock *clock, int64_t frame);

#endif
