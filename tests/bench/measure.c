#include "tests/bench/measure.h"

#include "daemon/base/samples.h"
#include "daemon/base/timer.h"

static int64_t time_once(const struct entrant *entrant)
{
	if (entrant->prepare)
		entrant->prepare(entrant->context);

	const int64_t start = monotonic_ns();
	entrant->run(entrant->context);
	return monotonic_ns() - start;
}

void measure(struct entrant *entrants, size_t count, int warm_ups, int rounds)
{
	struct samples *times = calloc(count, sizeof(*times));

	require(times, "allocating");
	for (int round = 0; round < rounds; round++) {
		for (size_t i = 0; i < count; i++) {
			for (int warm_up = 0; warm_up < warm_ups; warm_up++)
				time_once(&entrants[i]);
			samples_add(&times[i], time_once(&entrants[i]));
		}
	}
	for (size_t i = 0; i < count; i++) {
		entrants[i].median_us = (double)samples_percentile(&times[i], 50) / NS_PER_US;
		printf("  %-44s %10.2f us %8.2f x\n", entrants[i].name, entrants[i].median_us,
		       entrants[i].median_us / entrants[0].median_us);
	}
	free(times);
}

void report(const char *what, double figure, const char *unit, bool at_least, double target)
{
	const bool met = at_least ? figure >= target : figure <= target;

	printf("%-46s %10.2f %-9s %s %g: %s\n", what, figure, unit, at_least ? ">=" : "<=", target,
	       met ? "met" : "MISSED");
	fflush(stdout);
}
