/* The tables that turn cells and bits into the pixels of one font, phosphor and format. */
#ifndef KN86_PAINTER_H
#define KN86_PAINTER_H

#include "daemon/render/typeface.h"

enum {
	WIDEST_PIXEL = sizeof(uint32_t),
	/* Above the byte of bits, in the number of an octet. */
	LEFT_DIM = 0x100,
	RIGHT_DIM = 0x200,
	OCTET_COUNT = 0x400,
	OCTETS_SIZE = OCTET_COUNT * 8 * WIDEST_PIXEL,
};

/* It points into itself, so it cannot be copied. */
struct painter {
	const struct font *font;
	int pixel_size;
	/* Both start a line of cache. An octet is eight pixels, and they lie with no gaps. */
	uint8_t *octets;
	struct typeface *typeface;
	uint8_t memory[CACHE_LINE + OCTETS_SIZE + sizeof(struct typeface)];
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
void paint_oled_row(const struct painter *painter, const uint8_t glyphs[KN86_OLED_COLS],
		    struct target target);
/* Packs an area, whose width is a multiple of four, as PIXEL_INDEX2. Returns the size. */
size_t pixels_pack(struct target painted, struct rect area, uint8_t *packed);

#endif
