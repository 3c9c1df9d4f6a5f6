#include "daemon/render/paint.h"

/* Each use has a constant pixel size, so that its copies become single vector moves. */
#define SPECIALISED static inline __attribute__((always_inline))

enum {
	GLYPH_BOTTOM = GLYPH_TOP + GLYPH_SIZE * GLYPH_STRETCH,
	SOLID = 0xff,
};

uint32_t phosphor_rgb(enum kn86_phosphor phosphor)
{
	static const uint32_t colours[] = { [KN86_PHOSPHOR_AMBER] = 0xe6a020,
					    [KN86_PHOSPHOR_WHITE] = 0xf0f0f0,
					    [KN86_PHOSPHOR_GREEN] = 0x33f033 };

	return colours[phosphor];
}

static uint32_t ink_of(enum pixel_format format, enum kn86_phosphor phosphor, bool dim)
{
	const uint32_t rgb = dim ? phosphor_rgb(phosphor) >> 1 & 0x7f7f7f : phosphor_rgb(phosphor);

	if (format == PIXEL_RGB565)
		return (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x001f);
	return format == PIXEL_XRGB8888 ? rgb : 1U + dim;
}

void painter_init(struct painter *painter, const struct font *font, enum pixel_format format,
		  enum kn86_phosphor phosphor)
{
	uint8_t *at = painter->tables;

	painter->font = font;
	painter->pixel_size = format == PIXEL_INDEX2 ? 1 : pixel_bytes(format, 1);
	for (int entry = 0; entry < 2 * 256; entry++) {
		const uint32_t ink = ink_of(format, phosphor, entry >= 256);

		for (int bit = 7; bit >= 0; bit--)
			for (int byte = 0; byte < painter->pixel_size; byte++)
				*at++ = (uint8_t)(entry >> bit & 1 ? ink >> 8 * byte : 0);
	}
}

SPECIALISED const uint8_t *pixels_of(const struct painter *painter, size_t entry, size_t size)
{
	return painter->tables + entry * 8 * size;
}

/* A cell, ready for the table. */
struct stencil {
	uint8_t rows[GLYPH_SIZE];
	uint16_t paper; /* the background's entry; with a row of the glyph xored in, that row's */
	bool cursor;
};

static struct stencil stencil_of(const struct font *font, uint16_t cell)
{
	struct stencil stencil = {
		.paper = (cell & CELL_DIM ? 256 : 0) | (cell & CELL_INVERT ? SOLID : 0),
		.cursor = cell & CELL_CURSOR,
	};

	if (!(cell & CELL_UNLIT))
		memcpy(stencil.rows, font->glyphs[cell & CELL_GLYPH], GLYPH_SIZE);
	return stencil;
}

/* Turns the line above into this one. Most lines of a cell are the same as the one above. */
SPECIALISED void advance_text(const struct painter *painter, const struct stencil *stencils,
			      struct run run, int line, uint8_t *restrict pixels, size_t size)
{
	const size_t cell_size = KN86_CELL_WIDTH * size;

	if (line == 0 || line == GLYPH_BOTTOM || line == CURSOR_TOP) {
		for (int col = run.first; col < run.end; col++) {
			const bool underlined = line == CURSOR_TOP && stencils[col].cursor;
			const uint8_t *solid = pixels_of(
				painter, stencils[col].paper ^ (underlined ? SOLID : 0), size);

			if (line == CURSOR_TOP && !underlined)
				continue;
			memcpy(pixels + col * cell_size, solid, 8 * size);
			memcpy(pixels + col * cell_size + 8 * size, solid, cell_size - 8 * size);
		}
	} else if (line >= GLYPH_TOP && line < GLYPH_BOTTOM && line % GLYPH_STRETCH == 0) {
		const int gy = (line - GLYPH_TOP) / GLYPH_STRETCH;

		for (int col = run.first; col < run.end; col++)
			memcpy(pixels + col * cell_size + GLYPH_LEFT * size,
			       pixels_of(painter, stencils[col].paper ^ stencils[col].rows[gy],
					 size),
			       8 * size);
	}
}

/* Cells start and end on whole or half bytes. */
SPECIALISED void paint_bits(const struct painter *painter, const uint8_t *bits, struct run run,
			    uint8_t *restrict pixels, size_t size)
{
	size_t x = (size_t)run.first * KN86_CELL_WIDTH;
	const size_t end = (size_t)run.end * KN86_CELL_WIDTH;

	if (x % 8 != 0) {
		memcpy(pixels + x * size, pixels_of(painter, bits[x / 8], size) + 4 * size,
		       4 * size);
		x += 4;
	}
#pragma GCC unroll 4
	for (size_t byte = x / 8; byte < end / 8; byte++)
		memcpy(pixels + byte * 8 * size, pixels_of(painter, bits[byte], size), 8 * size);
	if (end % 8 != 0)
		memcpy(pixels + (end - 4) * size, pixels_of(painter, bits[end / 8], size),
		       4 * size);
}

SPECIALISED int paint_runs(const struct painter *painter, const struct picture *picture, int row,
			   const struct row_damage *damage, struct target target, size_t size)
{
	const size_t cell_size = KN86_CELL_WIDTH * size;
	const struct run *const end = damage->runs + damage->count;
	_Alignas(64) uint8_t text[KN86_WIDTH * WIDEST_PIXEL];
	struct stencil stencils[KN86_COLS];
	int cells_painted = 0;

	for (const struct run *run = damage->runs; run < end; run++)
		for (int col = run->first; !run->bitmap && col < run->end; col++)
			stencils[col] = stencil_of(painter->font, picture->grid.cells[row][col]);

	for (int line = 0; line < KN86_CELL_HEIGHT; line++, target.pixels += target.pitch) {
		for (const struct run *run = damage->runs; run < end; run++) {
			if (!(run->lines >> line & 1))
				continue;
			cells_painted += run->end - run->first;
			if (run->bitmap) {
				paint_bits(painter, picture_line(picture, row, line), *run,
					   target.pixels, size);
				continue;
			}
			advance_text(painter, stencils, *run, line, text, size);
			memcpy(target.pixels + run->first * cell_size,
			       text + run->first * cell_size, (run->end - run->first) * cell_size);
		}
	}
	return cells_painted * KN86_CELL_WIDTH;
}

int paint_row(const struct painter *painter, const struct picture *picture, int row,
	      const struct row_damage *damage, struct target target)
{
	switch (painter->pixel_size) {
	case sizeof(uint32_t):
		return paint_runs(painter, picture, row, damage, target, sizeof(uint32_t));
	case sizeof(uint16_t):
		return paint_runs(painter, picture, row, damage, target, sizeof(uint16_t));
	default:
		return paint_runs(painter, picture, row, damage, target, sizeof(uint8_t));
	}
}

void paint_oled_row(const struct painter *painter, const uint8_t glyphs[KN86_OLED_COLS],
		    struct target target)
{
	const size_t size = painter->pixel_size;

	for (int line = 0; line < OLED_CELL_HEIGHT; line++, target.pixels += target.pitch) {
		for (int col = 0; col < KN86_OLED_COLS; col++) {
			const uint8_t bits =
				painter->font->glyphs[glyphs[col]][line / GLYPH_STRETCH];

			memcpy(target.pixels + col * GLYPH_SIZE * size,
			       pixels_of(painter, bits, size), GLYPH_SIZE * size);
		}
	}
}

size_t pixels_pack(struct target painted, struct rect area, uint8_t *packed)
{
	size_t size = 0;

	for (int y = area.y; y < area.y + area.h; y++) {
		const uint8_t *at = painted.pixels + y * painted.pitch + area.x;

		for (int x = 0; x < area.w; x += 4, at += 4)
			packed[size++] = (uint8_t)(at[0] << 6 | at[1] << 4 | at[2] << 2 | at[3]);
	}
	return size;
}
