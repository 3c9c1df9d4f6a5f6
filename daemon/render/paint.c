#include "daemon/render/paint.h"

/* Each use has a constant pixel size, so that its copies become single vector moves. */
#define SPECIALISED static inline __attribute__((always_inline))

enum {
	GLYPH_RIGHT = KN86_CELL_WIDTH - GLYPH_LEFT - GLYPH_SIZE,
	WHOLE_CELL = (1 << KN86_CELL_WIDTH) - 1,
	/* Above the bits, in the number of an entry. */
	LEFT_DIM = 0x100,
	RIGHT_DIM = 0x200,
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
	const uint32_t inks[] = { ink_of(format, phosphor, false), ink_of(format, phosphor, true) };
	uint8_t *at = painter->memory + -(uintptr_t)painter->memory % CACHE_LINE;

	painter->font = font;
	painter->pixel_size = format == PIXEL_INDEX2 ? 1 : pixel_bytes(format, 1);
	painter->octets = at;
	for (int entry = 0; entry < OCTET_COUNT; entry++) {
		for (int bit = 7; bit >= 0; bit--) {
			const bool dim = entry & (bit >= 4 ? LEFT_DIM : RIGHT_DIM);
			const uint32_t pixel = entry >> bit & 1 ? inks[dim] : 0;

			for (int byte = 0; byte < painter->pixel_size; byte++)
				*at++ = (uint8_t)(pixel >> 8 * byte);
		}
	}

	memset(painter->cell_bits, 0, sizeof(painter->cell_bits));
	for (int glyph = 0; glyph < GLYPH_COUNT; glyph++)
		for (int gy = 0; gy < GLYPH_SIZE; gy++)
			painter->cell_bits[glyph][GLYPH_TOP / GLYPH_STRETCH + gy] =
				(uint16_t)(font->glyphs[glyph][gy] << GLYPH_RIGHT);
}

/* A row of text as offsets into the table: one for each eight pixels across, in each stripe. */
struct stencil {
	uint16_t offsets[BITMAP_STRIDE][STRIPES];
};

struct stripes {
	uint16_t bits[STRIPES];
};

SPECIALISED struct stripes stripes_of(const struct painter *painter, uint16_t cell)
{
	static const uint16_t cursor[STRIPES] = { [CURSOR_TOP / GLYPH_STRETCH] = WHOLE_CELL };
	const uint16_t *glyph = painter->cell_bits[cell & CELL_GLYPH];
	const uint16_t lit = cell & CELL_UNLIT ? 0 : WHOLE_CELL;
	const uint16_t paper = cell & CELL_INVERT ? WHOLE_CELL : 0;
	const uint16_t underlined = cell & CELL_CURSOR ? WHOLE_CELL : 0;
	struct stripes stripes;

	for (int i = 0; i < STRIPES; i++)
		stripes.bits[i] = ((glyph[i] & lit) | (cursor[i] & underlined)) ^ paper;
	return stripes;
}

/* Two cells make three octets. */
SPECIALISED void cut_stencil(struct stencil *restrict stencil, const struct painter *painter,
			     const uint16_t *cells, struct run run, size_t size)
{
	for (int col = run.first & ~1; col < run.end; col += 2) {
		const struct stripes left = stripes_of(painter, cells[col]);
		const struct stripes right = stripes_of(painter, cells[col + 1]);
		const uint16_t left_dim = cells[col] & CELL_DIM ? LEFT_DIM | RIGHT_DIM : 0;
		const uint16_t right_dim = cells[col + 1] & CELL_DIM ? LEFT_DIM | RIGHT_DIM : 0;
		const uint16_t mixed_dim = (left_dim & LEFT_DIM) | (right_dim & RIGHT_DIM);
		uint16_t(*offsets)[STRIPES] = &stencil->offsets[col / 2 * 3];

		for (int i = 0; i < STRIPES; i++) {
			const int middle = (left.bits[i] & 0xf) << 4 | right.bits[i] >> 8;

			offsets[0][i] = (uint16_t)((left.bits[i] >> 4 | left_dim) * 8 * size);
			offsets[1][i] = (uint16_t)((middle | mixed_dim) * 8 * size);
			offsets[2][i] = (uint16_t)(((right.bits[i] & 0xff) | right_dim) * 8 * size);
		}
	}
}

/* One line of pixels: of the bitmap, or else one stripe of a stencil. */
struct line {
	const uint8_t *octets, *bits;
	const struct stencil *stencil;
	int stripe;
};

SPECIALISED const uint8_t *octet_at(struct line line, size_t index, size_t size)
{
	return line.octets + (line.stencil ? line.stencil->offsets[index][line.stripe]
					   : line.bits[index] * (8 * size));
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
SPECIALISED void paint_line(struct line line, struct run run, uint8_t *restrict pixels, size_t size)
{
	size_t x = (size_t)run.first * KN86_CELL_WIDTH;
	const size_t end = (size_t)run.end * KN86_CELL_WIDTH;

	if (x % 8 != 0) {
		memcpy(pixels + x * size, octet_at(line, x / 8, size) + 4 * size, 4 * size);
		x += 4;
	}
#pragma GCC unroll 8
	for (size_t index = x / 8; index < end / 8; index++)
		put_octet(pixels + index * 8 * size, octet_at(line, index, size), size);
	if (end % 8 != 0)
		memcpy(pixels + (end - 4) * size, octet_at(line, end / 8, size), 4 * size);
}

SPECIALISED int paint_runs(const struct painter *painter, const struct picture *picture, int row,
			   const struct row_damage *damage, struct target target, size_t size)
{
	const struct run *const end = damage->runs + damage->count;
	struct stencil stencil;
	int cells_painted = 0;

	for (const struct run *run = damage->runs; run < end; run++)
		if (!run->bitmap)
			cut_stencil(&stencil, painter, picture->grid.cells[row], *run, size);

	for (int line = 0; line < KN86_CELL_HEIGHT; line++, target.pixels += target.pitch) {
		for (const struct run *run = damage->runs; run < end; run++) {
			if (!(run->lines >> line & 1))
				continue;
			cells_painted += run->end - run->first;
			if (run->bitmap)
				paint_line(
					(struct line){ painter->octets,
						       .bits = picture_line(picture, row, line) },
					*run, target.pixels, size);
			else
				paint_line((struct line){ painter->octets, .stencil = &stencil,
							  .stripe = line / GLYPH_STRETCH },
					   *run, target.pixels, size);
		}
	}
	return cells_painted * KN86_CELL_WIDTH;
}

WIDEST_VECTORS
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
			       painter->octets + bits * GLYPH_SIZE * size, GLYPH_SIZE * size);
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
