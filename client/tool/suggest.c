#include "client/tool/suggest.h"

#include <ctype.h>

enum {
	LONGEST = 32
};

/*
 * Counts letters added, dropped or changed, and neighbours swapped. It gives up, with a number over
 * the limit, as soon as every way costs that much.
 */
static size_t edit_distance(struct span typed, struct span known, size_t limit)
{
	size_t edits[LONGEST + 1][LONGEST + 1];
	int previous = 0;

	for (size_t j = 0; j <= known.size; j++)
		edits[0][j] = j;
	for (size_t i = 1; i <= typed.size; i++) {
		const int letter = tolower(typed.data[i - 1]);
		size_t least = edits[i][0] = i;

		for (size_t j = 1; j <= known.size; j++) {
			size_t cost = min_size(min_size(edits[i - 1][j], edits[i][j - 1]) + 1,
					       edits[i - 1][j - 1] +
						       (letter != tolower(known.data[j - 1])));

			if (i > 1 && j > 1 && letter == tolower(known.data[j - 2]) &&
			    previous == tolower(known.data[j - 1]))
				cost = min_size(cost, edits[i - 2][j - 2] + 1);
			edits[i][j] = cost;
			least = min_size(least, cost);
		}
		if (least > limit)
			return least;
		previous = letter;
	}
	return edits[typed.size][known.size];
}

void suggestion_offer(struct suggestion *suggestion, const char *known)
{
	const struct span word = { (const uint8_t *)known, strcspn(known, " ") };
	const size_t allowed = (word.size + 1) / 3, typed = suggestion->typed.size;

	if (typed > LONGEST || word.size > LONGEST || typed > word.size + allowed ||
	    typed + allowed < word.size)
		return;

	const size_t distance = edit_distance(suggestion->typed, word, allowed);
	if (distance <= allowed && (!suggestion->best || distance < suggestion->distance)) {
		suggestion->best = known;
		suggestion->distance = distance;
	}
}
