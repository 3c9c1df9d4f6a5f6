#include "daemon/render/damage.h"

enum {
	ALL_LINES = (1 << KN86_CELL_HEIGHT) - 1
};

void shadow_forget(struct shadow *shadow)
{
	for (int row = 0; row < KN86_ROWS; row++)
		shadow->rows[row].known = false;
}

static int black_lines(const struct picture *picture, int row)
{
	return min_int(max_int(picture->bitmap_top - row * KN86_CELL_HEIGHT, 0), KN86_CELL_HEIGHT);
}

const uint8_t *picture_line(const struct picture *picture, int row, int line)
{
	static const uint8_t black[BITMAP_STRIDE];
	const int y = row * KN86_CELL_HEIGHT + line;

	return y < picture->bitmap_top ? black : picture->bitmap->bytes + y * BITMAP_STRIDE;
}

static bool has_band(const struct picture *picture, int row)
{
	return row >= picture->bitmap_top / KN86_CELL_HEIGHT;
}

static bool band_may_differ(const struct shadow *shadow, const struct picture *picture, int row)
{
	const struct shadow_row *held = &shadow->rows[row];

	return has_band(picture, row) &&
	       (!held->known || held->stamp != picture->bitmap->stamps[row] ||
		held->black_lines != black_lines(picture, row));
}

bool shadow_row_may_differ(const struct shadow *shadow, const struct picture *picture, int row)
{
	const struct shadow_row *held = &shadow->rows[row];

	return !held->known || band_may_differ(shadow, picture, row) ||
	       memcmp(held->cells, picture->grid.cells[row], sizeof(held->cells)) != 0;
}

/* Sets a bit in columns for each x at which any line differs. Returns the lines that do. */
static uint32_t compare_band(const uint8_t *held, const struct picture *picture, int row,
			     uint8_t *restrict columns)
{
	uint32_t lines = 0;

	for (int line = 0; line < KN86_CELL_HEIGHT; line++, held += BITMAP_STRIDE) {
		const uint8_t *fresh = picture_line(picture, row, line);

		if (memcmp(held, fresh, BITMAP_STRIDE) == 0)
			continue;
		lines |= 1U << line;
		for (int i = 0; i < BITMAP_STRIDE; i++)
			columns[i] |= held[i] ^ fresh[i];
	}
	return lines;
}

static bool cell_has_bits(const uint8_t *columns, int col)
{
	const uint8_t *bytes = columns + col * KN86_CELL_WIDTH / 8;

	return col % 2 == 0 ? bytes[0] | (bytes[1] & 0xf0) : (bytes[0] & 0x0f) | bytes[1];
}

bool shadow_compare_row(const struct shadow *shadow, const struct picture *picture, int row,
			struct row_damage *damage)
{
	const struct shadow_row *held = &shadow->rows[row];
	const uint16_t *cells = picture->grid.cells[row];
	uint8_t columns[BITMAP_STRIDE] = { 0 };
	const uint32_t band_lines =
		held->known && band_may_differ(shadow, picture, row)
			? compare_band(shadow->bands[row], picture, row, columns)
			: 0;
	struct run *run = NULL;

	damage->count = 0;
	for (int col = 0; col < KN86_COLS; col++) {
		const bool bitmap = cells[col] & CELL_BITMAP;
		uint32_t lines = 0;

		if (!held->known || cells[col] != held->cells[col])
			lines = ALL_LINES;
		else if (bitmap && cell_has_bits(columns, col))
			lines = band_lines;

		if (lines == 0) {
			run = NULL;
		} else if (run && run->lines == lines && run->bitmap == bitmap) {
			run->end++;
		} else {
			run = &damage->runs[damage->count++];
			*run = (struct run){ col, col + 1, lines, bitmap };
		}
	}
	return damage->count > 0;
}

void shadow_take_row(struct shadow *shadow, const struct picture *picture, int row)
{
	struct shadow_row *held = &shadow->rows[row];

	if (band_may_differ(shadow, picture, row)) {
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
