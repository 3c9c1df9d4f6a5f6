#include "client/tool/suggest.h"

#include <ctype.h>
#include <stdbool.h>

enum {
	LONGEST = 32
};

static bool same_letter(uint8_t a, uint8_t b)
{
	return tolower(a) == tolower(b);
}

/* Counts letters added, dropped or changed, and neighbours swapped. */
static size_t edit_distance(struct span a, struct span b)
{
	size_t edits[LONGEST + 1][LONGEST + 1];

	for (size_t i = 0; i <= a.size; i++) {
		for (size_t j = 0; j <= b.size; j++) {
			if (i == 0 || j == 0) {
				edits[i][j] = i + j;
				continue;
			}
			edits[i][j] = min_size(min_size(edits[i - 1][j], edits[i][j - 1]) + 1,
					       edits[i - 1][j - 1] +
						       !same_letter(a.data[i - 1], b.data[j - 1]));
			if (i > 1 && j > 1 && same_letter(a.data[i - 1], b.data[j - 2]) &&
			    same_letter(a.data[i - 2], b.data[j - 1]))
				edits[i][j] = min_size(edits[i][j], edits[i - 2][j - 2] + 1);
		}
	}
	return edits[a.size][b.size];
}

void suggestion_offer(struct suggestion *suggestion, const char *known)
{
	const struct span word = { (const uint8_t *)known, strcspn(known, " ") };

	if (suggestion->typed.size > LONGEST || word.size > LONGEST)
		return;

	const size_t distance = edit_distance(suggestion->typed, word);
	if (distance <= (word.size + 1) / 3 &&
	    (!suggestion->best || distance < suggestion->distance)) {
		suggestion->best = known;
		suggestion->distance = distance;
	}
}
