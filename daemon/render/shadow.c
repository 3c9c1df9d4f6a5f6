#include "daemon/render/shadow.h"

void shadow_forget(struct shadow *shadow)
{
	for (int row = 0; row < KN86_ROWS; row++)
		shadow->rows[row].known = false;
}

static int black_lines(const struct picture *picture, int row)
{
	return min_int(max_int(picture->bitmap_top - row * KN86_CELL_HEIGHT, 0), KN86_CELL_HEIGHT);
}

static bool has_band(const struct picture *picture, int row)
{
	return row >= picture->bitmap_top / KN86_CELL_HEIGHT;
}

bool shadow_band_may_differ(const struct shadow *shadow, const struct picture *picture, int row)
{
	const struct shadow_row *held = &shadow->rows[row];

	return has_band(picture, row) &&
	       (!held->known || held->stamp != picture->bitmap->stamps[row] ||
		held->black_lines != black_lines(picture, row));
}

bool shadow_row_may_differ(const struct shadow *shadow, const struct picture *picture, int row)
{
	const struct shadow_row *held = &shadow->rows[row];

	return !held->known || shadow_band_may_differ(shadow, picture, row) ||
	       memcmp(held->cells, picture->grid.cells[row], sizeof(held->cells)) != 0;
}

void shadow_take_row(struct shadow *shadow, const struct picture *picture, int row)
{
	struct shadow_row *held = &shadow->rows[row];

	if (shadow_band_may_differ(shadow, picture, row)) {
		const size_t black = (size_t)black_lines(picture, row) * BITMAP_STRIDE;

		memset(shadow->bands[row], 0, black);
		memcpy(shadow->bands[row] + black, picture->bitmap->bytes + row * BAND_SIZE + black,
		       BAND_SIZE - black);
		held->stamp = picture->bitmap->stamps[row];
		held->black_lines = black_lines(picture, row);
	}
	memcpy(held->cells, picture->grid.cells[row], sizeof(held->cells));
	held->known = true;
}
