/*
 * Cells and bits to pixels, by table. Scan-out memory is write-combined, so a target is written
 * line by line in address order, and never read.
 */
#ifndef KN86_PAINT_H
#define KN86_PAINT_H

#include "daemon/render/damage.h"
#include "daemon/render/font.h"

enum {
	WIDEST_PIXEL = sizeof(uint32_t)
};

struct painter {
	/* The pixels of every byte of bits, in ink and in dim ink, with no gaps between entries. */
	uint8_t tables[2 * 256 * 8 * WIDEST_PIXEL];
	const struct font *font;
	int pixel_size;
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
