#include "client/kn86term/shading.h"

enum {
	PAGE_CELLS = ROWS * COLS / 4, /* with this many, the default ground is the page */
	BRIGHT_BAR = KN86_ATTR_INVERT,
	DIM_BAR = KN86_ATTR_INVERT | KN86_ATTR_DIM,
};

struct survey {
	uint8_t grounds[ROWS][COLS];
	int cells[GROUNDS];
};

static int find_page(const struct survey *survey)
{
	int page = 0;

	for (int ground = 1; ground < GROUNDS && survey->cells[0] < PAGE_CELLS; ground++)
		if (survey->cells[ground] > survey->cells[page])
			page = ground;
	return page;
}

/*
 * What an edge between two cells says for making the ground dim. It counts for more where either
 * side is small, since that is the bar which would be lost.
 */
static int vote(const struct shading *shading, const struct survey *survey, int ground, int a,
		int b)
{
	const int other = a == ground ? b : a, attrs = shading->attrs[other];

	if ((a != ground && b != ground) || attrs == KN86_ATTR_NONE)
		return 0;

	const int weight = ROWS * COLS / clamp(survey->cells[other], 1, survey->cells[ground]);
	return attrs == BRIGHT_BAR ? weight : -weight;
}

static uint8_t choose_bar(const struct shading *shading, const struct survey *survey, int ground)
{
	int votes = 0;

	for (int row = 0; row < ROWS; row++) {
		for (int col = 0; col < COLS; col++) {
			const int here = survey->grounds[row][col];
			const int left = col > 0 ? survey->grounds[row][col - 1] : here;
			const int above = row > 0 ? survey->grounds[row - 1][col] : here;

			if (left != here)
				votes += vote(shading, survey, ground, here, left);
			if (above != here)
				votes += vote(shading, survey, ground, here, above);
		}
	}
	return votes > 0 ? DIM_BAR : BRIGHT_BAR;
}

void shading_choose(struct shading *shading, const struct screen *screen)
{
	struct survey survey = { 0 };

	for (int row = 0; row < ROWS; row++) {
		const struct line *line = screen_in_view(screen, row);

		for (int col = 0; col < COLS; col++) {
			survey.grounds[row][col] = line->cells[col].ground;
			survey.cells[line->cells[col].ground]++;
		}
	}

	const int page = find_page(&survey);

	*shading = (struct shading){ 0 };
	for (int ground = GROUNDS - 1; ground >= 0; ground--)
		if (ground != page && survey.cells[ground] > 0)
			shading->attrs[ground] = choose_bar(shading, &survey, ground);
}
