#include "daemon/render/damage.h"

enum {
	ALL_LINES = (1 << KN86_CELL_HEIGHT) - 1,
	/* What a cell needs. Text always needs all its lines. */
	NEEDS_ALL_LINES = 1,
	NEEDS_BITS = 2,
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

typedef uint64_t chunk __attribute__((vector_size(16), aligned(1), may_alias));

enum {
	LINE_CHUNKS = (BITMAP_STRIDE + sizeof(chunk) - 1) / sizeof(chunk)
};

/* The last chunk of a line overlaps the one before. */
static size_t chunk_start(size_t index)
{
	return min_size(index * sizeof(chunk), BITMAP_STRIDE - sizeof(chunk));
}

/* Marks the cells in which any line of the band differs. Returns the lines that do. */
static uint32_t compare_band(const uint8_t *held, const struct picture *picture, int row,
			     uint8_t touched[restrict KN86_COLS])
{
	uint8_t columns[BITMAP_STRIDE];
	chunk sums[LINE_CHUNKS] = { 0 };
	uint32_t lines = 0;

	for (int line = 0; line < KN86_CELL_HEIGHT; line++, held += BITMAP_STRIDE) {
		const uint8_t *fresh = picture_line(picture, row, line);
		chunk any = { 0 };

#pragma GCC unroll 8
		for (size_t i = 0; i < LINE_CHUNKS; i++) {
			const chunk change = *(const chunk *)(held + chunk_start(i)) ^
					     *(const chunk *)(fresh + chunk_start(i));

			sums[i] |= change;
			any |= change;
		}
		lines |= (uint32_t)((any[0] | any[1]) != 0) << line;
	}
#pragma GCC unroll 8
	for (size_t i = 0; i < LINE_CHUNKS; i++)
		*(chunk *)(columns + chunk_start(i)) = sums[i];

	/* Two cells share three bytes. */
	for (const uint8_t *bytes = columns; bytes < columns + BITMAP_STRIDE; bytes += 3) {
		*touched++ = bytes[0] | (bytes[1] & 0xf0);
		*touched++ = (bytes[1] & 0x0f) | bytes[2];
	}
	return lines;
}

bool shadow_compare_row(const struct shadow *shadow, const struct picture *picture, int row,
			struct row_damage *damage)
{
	const struct shadow_row *held = &shadow->rows[row];
	const uint16_t *cells = picture->grid.cells[row];
	const uint8_t unknown = held->known ? 0 : NEEDS_ALL_LINES;
	uint8_t touched[KN86_COLS] = { 0 };
	const uint32_t band_lines =
		held->known && band_may_differ(shadow, picture, row)
			? compare_band(shadow->bands[row], picture, row, touched)
			: 0;
	uint8_t needs[KN86_COLS + 1], ends_run[KN86_COLS];

	/* With no branches, so that these two loops become vector code. */
	for (int col = 0; col < KN86_COLS; col++) {
		const uint8_t whole =
			unknown | (cells[col] != held->cells[col] ? NEEDS_ALL_LINES : 0);
		const uint8_t bits = cells[col] & CELL_BITMAP ? NEEDS_BITS : 0;

		needs[col] = whole | (whole | touched[col] ? bits : 0);
	}
	needs[KN86_COLS] = UINT8_MAX;
	for (int col = 0; col < KN86_COLS; col++)
		ends_run[col] = needs[col] != needs[col + 1];

	damage->count = 0;
	for (int col = 0, end; col < KN86_COLS; col = end) {
		end = (int)((uint8_t *)memchr(ends_run + col, 1, KN86_COLS - col) - ends_run) + 1;
		if (needs[col])
			damage->runs[damage->count++] =
				(struct run){ col, end,
					      needs[col] & NEEDS_ALL_LINES ? ALL_LINES : band_lines,
					      needs[col] & NEEDS_BITS };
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
