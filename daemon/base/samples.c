#include "daemon/base/samples.h"

#include <stdlib.h>

static size_t kept(const struct samples *samples)
{
	return (size_t)min_int64(samples->added, SAMPLES_KEPT);
}

void samples_add(struct samples *samples, int64_t value)
{
	samples->values[samples->added++ % SAMPLES_KEPT] = value;
}

static int compare(const void *left, const void *right)
{
	const int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;

	return (a > b) - (a < b);
}

int64_t samples_percentile(const struct samples *samples, int percent)
{
	struct samples sorted = *samples;

	qsort(sorted.values, kept(samples), sizeof(sorted.values[0]), compare);
	return sorted.values[(kept(samples) * percent + 99) / 100 - 1];
}

int samples_above(const struct samples *samples, int64_t threshold)
{
	int count = 0;

	for (size_t i = 0; i < kept(samples); i++)
		count += samples->values[i] > threshold;
	return count;
}
