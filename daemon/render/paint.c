/* All here is built once for each pixel size and each kind of row, so that none is tested in a
 * loop. */
#include "daemon/render/paint.h"

/* A row of cells, for each eight pixels across. */
struct stencil {
	_Alignas(VECTOR_SIZE) union stripes offsets[BITMAP_STRIDE]; /* of its octets in the table */
	uint8_t window[BITMAP_STRIDE];				    /* where the bitmap shows */
};

/* Two cells make three octets. */
SPECIALISED void cut_stencil(struct stencil *restrict stencil, const struct typeface *typeface,
			     const uint16_t *cells, struct run run, size_t size)
{
	const uint16_t octet_size = (uint16_t)(8 * size);

	for (size_t pair = run.first / 2; pair < (size_t)(run.end + 1) / 2; pair++) {
		union stripes *offsets = &stencil->offsets[pair * 3];
		union stripes first, second;

		cell_stripes(typeface, cells[2 * pair], &first);
		cell_stripes(typeface, cells[2 * pair + 1], &second);
		UNROLLED
		for (int i = 0; i < STRIPE_VECTORS; i++) {
			const lanes left = first.vectors[i], right = second.vectors[i];
			const lanes middle = (left << 4 & 0xf0) | (left >> 4 & LEFT_DIM) |
					     (right >> 8 & 0x0f) | (right >> 4 & RIGHT_DIM);

			offsets[0].vectors[i] = (left >> 4 & (OCTET_COUNT - 1)) * octet_size;
			offsets[1].vectors[i] = middle * octet_size;
			offsets[2].vectors[i] =
				((right & 0xff) | (right >> 4 & (LEFT_DIM | RIGHT_DIM))) *
				octet_size;
		}
	}
}

static inline void open_window(uint8_t *window, const uint16_t *cells)
{
	for (int col = 0; col < KN86_COLS; col += 2) {
		const uint8_t left = cells[col] & CELL_BITMAP ? UINT8_MAX : 0;
		const uint8_t right = cells[col + 1] & CELL_BITMAP ? UINT8_MAX : 0;

		*window++ = left;
		*window++ = (left & 0xf0) | (right & 0x0f);
		*window++ = right;
	}
}

/* One line of pixels: a stripe of the stencil, a line of bits, or both. */
struct line {
	enum row_kind kind;
	size_t pixel_size;
	const uint8_t *octets, *bits;
	const uint16_t *offsets; /* STRIPES apart */
};

SPECIALISED const uint8_t *octet_at(struct line line, size_t index)
{
	const size_t text = line.kind & SHOWS_TEXT ? line.offsets[index * STRIPES] : 0;
	const size_t bits = line.kind & SHOWS_BITS ? line.bits[index] * (8 * line.pixel_size) : 0;

	return line.octets + (text | bits);
}

/* Compilers do not use their widest moves for a memcpy(). */
SPECIALISED void put_octet(uint8_t *restrict to, const uint8_t *from, size_t size)
{
	typedef uint32_t widest
		__attribute__((vector_size(8 * WIDEST_PIXEL), aligned(1), may_alias));

	if (size == WIDEST_PIXEL)
		*(widest *)to = *(const widest *)from;
	else
		memcpy(to, from, 8 * size);
}

/* Cells start and end on whole or half octets. */
SPECIALISED void paint_line(struct line line, struct run run, uint8_t *restrict pixels)
{
	const size_t size = line.pixel_size;
	size_t x = (size_t)run.first * KN86_CELL_WIDTH;
	const size_t end = (size_t)run.end * KN86_CELL_WIDTH;

	if (x % 8 != 0) {
		memcpy(pixels + x * size, octet_at(line, x / 8) + 4 * size, 4 * size);
		x += 4;
	}
#pragma GCC unroll 8
	for (size_t index = x / 8; index < end / 8; index++)
		put_octet(pixels + index * 8 * size, octet_at(line, index), size);
	if (end % 8 != 0)
		memcpy(pixels + (end - 4) * size, octet_at(line, end / 8), 4 * size);
}

struct job {
	const struct painter *painter;
	const struct picture *picture;
	int row;
	const struct row_damage *damage;
	struct target target;
};

SPECIALISED void paint_runs(struct job job, enum row_kind kind, size_t size)
{
	const uint16_t *cells = job.picture->grid.cells[job.row];
	const struct run *const runs = job.damage->runs, *const end = runs + job.damage->count;
	struct line line = { kind, size, job.painter->octets, NULL, NULL };
	uint8_t bits[BITMAP_STRIDE];
	struct stencil stencil;
	uint32_t lines = 0;

	for (const struct run *run = runs; run < end; run++) {
		lines |= run->lines;
		if (kind & SHOWS_TEXT)
			cut_stencil(&stencil, job.painter->typeface, cells, *run, size);
	}
	if (kind == SHOWS_BOTH)
		open_window(stencil.window, cells);

	for (; lines; lines &= lines - 1) {
		const int y = __builtin_ctz(lines);

		line.offsets = (const uint16_t *)stencil.offsets + stripe_of(y);
		if (kind & SHOWS_BITS)
			line.bits = picture_line(job.picture, job.row, y);
		if (kind == SHOWS_BOTH) {
			UNROLLED
			for (size_t i = 0; i < LINE_CHUNKS; i++)
				CHUNK(bits, i) = CHUNK(line.bits, i) & CHUNK(stencil.window, i);
			line.bits = bits;
		}
		for (const struct run *run = runs; run < end; run++)
			if (run->lines >> y & 1)
				paint_line(line, *run, job.target.pixels + y * job.target.pitch);
	}
}

SPECIALISED void paint_kind(struct job job, size_t size)
{
	if (job.damage->kind == SHOWS_TEXT)
		paint_runs(job, SHOWS_TEXT, size);
	else if (job.damage->kind == SHOWS_BITS)
		paint_runs(job, SHOWS_BITS, size);
	else
		paint_runs(job, SHOWS_BOTH, size);
}

WIDEST_VECTORS
int paint_row(const struct painter *painter, const struct picture *picture, int row,
	      const struct row_damage *damage, struct target target)
{
	const struct job job = { painter, picture, row, damage, target };
	int pixels = 0;

	if (painter->pixel_size == sizeof(uint32_t))
		paint_kind(job, sizeof(uint32_t));
	else if (painter->pixel_size == sizeof(uint16_t))
		paint_kind(job, sizeof(uint16_t));
	else
		paint_kind(job, sizeof(uint8_t));

	for (const struct run *run = damage->runs; run < damage->runs + damage->count; run++)
		pixels +=
			(run->end - run->first) * KN86_CELL_WIDTH * __builtin_popcount(run->lines);
	return pixels;
}
