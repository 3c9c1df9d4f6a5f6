#include "daemon/render/damage.h"

enum {
	ALL_LINES = (1 << KN86_CELL_HEIGHT) - 1,
	GLYPH_LINES = ((1 << GLYPH_SIZE * GLYPH_STRETCH) - 1) << GLYPH_TOP,
	BARE_BITMAP = CELL_SPACE | CELL_BITMAP,
	CELLS_AT_ONCE = 8, /* compared between looks at whether every line differs already */
};

/* Marks the cells in which any line of the band differs. Returns the lines that do. */
SPECIALISED uint32_t compare_band(const uint8_t *held, const struct picture *picture, int row,
				  uint8_t touched[restrict KN86_COLS])
{
	uint8_t columns[BITMAP_STRIDE];
	chunk sums[LINE_CHUNKS] = { 0 };
	chunk lines = { 0 }, this_line = lines + 1;

	for (int line = 0; line < KN86_CELL_HEIGHT; line++, held += BITMAP_STRIDE) {
		const uint8_t *fresh = picture_line(picture, row, line);
		chunk any = { 0 };

		UNROLLED
		for (size_t i = 0; i < LINE_CHUNKS; i++) {
			const chunk change = CHUNK(held, i) ^ CHUNK(fresh, i);

			sums[i] |= change;
			any |= change;
		}
		lines |= (chunk)(any != 0) & this_line;
		this_line += this_line;
	}
	UNROLLED
	for (size_t i = 0; i < LINE_CHUNKS; i++)
		CHUNK(columns, i) = sums[i];

	/* Two cells share three bytes. */
	for (const uint8_t *bytes = columns; bytes < columns + BITMAP_STRIDE; bytes += 3) {
		*touched++ = bytes[0] | (bytes[1] & 0xf0);
		*touched++ = (bytes[1] & 0x0f) | bytes[2];
	}
	return (uint32_t)chunk_merged(&lines);
}

/* The lines of the stripes that are not zero. The two halves of a cell are striped alike. */
SPECIALISED uint32_t lines_of(const lanes stripes[STRIPE_VECTORS])
{
	static const struct stripes weights = { { 0x3, 0x4, 0x8, 0x30, 0xc0, 0x100, 0x200, 0xc00,
						  0x3, 0x4, 0x8, 0x30, 0xc0, 0x100, 0x200,
						  0xc00 } };
	uint64_t halves[2] = { 0 };

	UNROLLED
	for (size_t i = 0; i < STRIPE_VECTORS; i++) {
		const chunk words = (chunk)((lanes)(stripes[i] != 0) & VECTORS(weights)[i]);

		UNROLLED
		for (size_t word = 0; word < sizeof(words) / sizeof(uint64_t); word++)
			halves[i + word / 2] |= words[word];
	}

	/* A product sums the four lanes of a word into its highest. */
	const uint64_t each_lane = 0x0001000100010001;
	return (uint32_t)(halves[0] * each_lane >> 48 |
			  halves[1] * each_lane >> 48 << KN86_CELL_HEIGHT / 2);
}

/* Adds the lines in which a run's cells differ. No others can than the possible ones. */
SPECIALISED void compare_cells(struct run *run, const uint16_t *held, const uint16_t *cells,
			       const struct typeface *typeface, uint32_t possible)
{
	lanes changes[STRIPE_VECTORS] = { 0 };

	for (int col = run->first; col < run->end && possible & ~run->lines;) {
		for (const int end = min_int(col + CELLS_AT_ONCE, run->end); col < end; col++) {
			lanes old[STRIPE_VECTORS], fresh[STRIPE_VECTORS];

			cell_stripes(typeface, held[col], old);
			cell_stripes(typeface, cells[col], fresh);
			UNROLLED
			for (int i = 0; i < STRIPE_VECTORS; i++)
				changes[i] |= old[i] ^ fresh[i];
		}
		run->lines |= lines_of(changes);
	}
}

/* The loops from here on have no branches, so that they become vector code. */
SPECIALISED enum row_kind kind_of(const uint16_t *cells)
{
	uint16_t any = 0, unlike_bare = 0;

	for (int col = 0; col < KN86_COLS; col++) {
		any |= cells[col];
		unlike_bare |= cells[col] ^ BARE_BITMAP;
	}
	return (unlike_bare ? SHOWS_TEXT : 0) | (any & CELL_BITMAP ? SHOWS_BITS : 0) |
	       (any & CELL_DIM ? SHOWS_DIM : 0);
}

/* One letter in place of another leaves the padding above and below it as it was. */
SPECIALISED uint32_t lines_at_stake(const uint16_t *held, const uint16_t *cells)
{
	uint16_t changed = 0, any = 0;

	for (int col = 0; col < KN86_COLS; col++) {
		changed |= held[col] ^ cells[col];
		any |= cells[col];
	}
	return !changed ? 0 : changed > CELL_GLYPH || any & CELL_JOINED ? ALL_LINES : GLYPH_LINES;
}

static int next(const uint8_t *marks, int col, uint8_t mark)
{
	const uint8_t *found = memchr(marks + col, mark, KN86_COLS - col);

	return found ? (int)(found - marks) : KN86_COLS;
}

WIDEST_VECTORS
bool damage_find(struct row_damage *damage, const struct shadow *shadow,
		 const struct picture *picture, int row, const struct typeface *typeface)
{
	const uint16_t *held = shadow->rows[row].cells, *cells = picture->grid.cells[row];
	uint8_t touched[KN86_COLS] = { 0 }, changed[KN86_COLS];
	uint32_t band_lines = 0;

	damage->kind = kind_of(cells);
	damage->count = 0;
	if (!shadow->rows[row].known) {
		damage->runs[damage->count++] = (struct run){ 0, KN86_COLS, ALL_LINES };
		return true;
	}
	if (damage->kind & SHOWS_BITS && shadow_band_may_differ(shadow, picture, row))
		band_lines = compare_band(shadow->bands[row], picture, row, touched);
	for (int col = 0; col < KN86_COLS; col++) {
		touched[col] = (touched[col] != 0) & ((cells[col] & CELL_BITMAP) != 0);
		changed[col] = touched[col] | (cells[col] != held[col]);
	}

	const uint32_t possible = lines_at_stake(held, cells);
	for (struct run run = { 0 }; (run.first = next(changed, run.end, true)) < KN86_COLS;) {
		run.end = next(changed, run.first, false);
		run.lines = band_lines && next(touched, run.first, true) < run.end ? band_lines : 0;
		compare_cells(&run, held, cells, typeface, possible);
		if (run.lines)
			damage->runs[damage->count++] = run;
	}
	return damage->count > 0;
}

struct rect run_bounds(struct run run)
{
	const int top = __builtin_ctz(run.lines);

	return (struct rect){ run.first * KN86_CELL_WIDTH, top,
			      (run.end - run.first) * KN86_CELL_WIDTH,
			      32 - __builtin_clz(run.lines) - top };
}
