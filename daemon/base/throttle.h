/* Keeps one kind of log line, which clients can provoke, from flooding the log. */
#ifndef KN86_THROTTLE_H
#define KN86_THROTTLE_H

#include <stdbool.h>
#include <stdint.h>

/* All zeros is a fresh one. */
struct throttle {
	int64_t window_ends_ns;
	int passed;
	int64_t left_out;
};

/* Whether to log one more. Says how many were left out, before the next that passes. */
bool throttle_pass(struct throttle *throttle);

#endif
