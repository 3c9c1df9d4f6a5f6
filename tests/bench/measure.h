/* Times rivals in turn, round after round, so that all meet the same machine. */
#ifndef KN86_MEASURE_H
#define KN86_MEASURE_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "protocol/util.h"

struct entrant {
	const char *name;
	void (*prepare)(void *context); /* not timed; may be NULL */
	void (*run)(void *context);
	void *context;
	double median_us;
};

/* Each timed run follows some untimed ones, so that it finds the caches as it left them. */
void measure(struct entrant *entrants, size_t count, int warm_ups, int rounds);
/* Prints a figure against its target. */
void report(const char *what, double figure, const char *unit, bool at_least, double target);

/* Ends the benchmark if something that it relies on is not so. */
static inline void require(bool condition, const char *what)
{
	if (condition)
		return;
	fprintf(stderr, "bench: this failed: %s\n", what);
	exit(EXIT_FAILURE);
}

#endif
