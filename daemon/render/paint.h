/*
 * Cells and bits to pixels, by table. Scan-out memory is write-combined, so a target is written
 * line by line in address order, and never read.
 */
#ifndef KN86_PAINT_H
#define KN86_PAINT_H

#include "daemon/font/font.h"
#include "daemon/render/damage.h"

/* The loader picks the version that the CPU can run. On aarch64, NEON is always there. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define WIDEST_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define WIDEST_VECTORS
#endif

enum {
	WIDEST_PIXEL = sizeof(uint32_t),
	OCTET_COUNT = 4 * 256, /* each byte of bits, with either half in ink or in dim ink */
	STRIPES = 16, /* of a cell: its pairs of equal lines, rounded up to fill a vector */
};

/* It points into itself, so it cannot be copied. */
struct painter {
	const struct font *font;
	int pixel_size;
	uint16_t cell_bits[GLYPH_COUNT][STRIPES]; /* each glyph in its padding */
	/* Eight pixels an entry, with no gaps, from the start of a line of cache. */
	uint8_t *octets;
	uint8_t memory[CACHE_LINE + OCTET_COUNT * 8 * WIDEST_PIXEL];
};

struct target {
	uint8_t *pixels;
	size_t pitch;
};

/* As 0xRRGGBB. */
uint32_t phosphor_rgb(enum kn86_phosphor phosphor);
/* For PIXEL_INDEX2 it paints a byte a pixel, for pixels_pack(). */
void painter_init(struct painter *painter, const struct font *font, enum pixel_format format,
		  enum kn86_phosphor phosphor);
/* The target is the row's own top left. Returns the number of pixels written. */
int paint_row(const struct painter *painter, const struct picture *picture, int row,
	      const struct row_damage *damage, struct target target);
void paint_oled_row(const struct painter *painter, const uint8_t glyphs[KN86_OLED_COLS],
		    struct target target);
/* Packs an area, whose width is a multiple of four, as PIXEL_INDEX2. Returns the size. */
size_t pixels_pack(struct target painted, struct rect area, uint8_t *packed);

#endif
