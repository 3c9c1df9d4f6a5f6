/* A canvas of bits, leftmost highest. A band is the pixel rows behind one row of text. */
#ifndef KN86_BITMAP_H
#define KN86_BITMAP_H

#include <stdbool.h>

#include "protocol/geometry.h"
#include "protocol/util.h"

#define EACH_BYTE UINT64_C(0x0101010101010101)

enum {
	BITMAP_WORDS = BITMAP_STRIDE / sizeof(uint64_t),
	BAND_SIZE = BITMAP_STRIDE * KN86_CELL_HEIGHT,
	/* Bits are moved a word at a time, from any byte. */
	IMAGE_SLACK = sizeof(uint64_t),
	/* At any x, a row of this width lies within four bytes. */
	PACKED_WIDTH = 24,
};

/* The bits that a cartridge is drawing on. All zeros is a black one. */
struct bitmap {
	union {
		uint8_t bytes[KN86_ROWS * BAND_SIZE + IMAGE_SLACK];
		uint64_t words[KN86_HEIGHT][BITMAP_WORDS];
	};
	uint32_t touched; /* a bit for each band drawn on since the last present */
	uint32_t inked;	  /* and since the last clear */
};

/* Presented bits. Two bands at one place with the same stamp are equal, in any bitmaps. */
struct shown_bitmap {
	uint64_t stamps[KN86_ROWS];
	uint8_t bytes[KN86_ROWS * BAND_SIZE];
};

/* A tile anchored to the canvas, with a one for each pixel that a fill touches. */
struct pattern {
	uint8_t rows[KN86_PATTERN_SIZE];
};

extern const struct pattern solid_pattern;

/* Rows padded to whole bytes. */
struct image {
	int w, h;
	const uint8_t *bits;
	const uint8_t *mask;	/* NULL: opaque */
	size_t readable;	/* from either; past the last row by IMAGE_SLACK is quickest */
	const uint64_t *packed; /* NULL, or the same again from image_pack() */
};

/* Makes a word of each row of an image no wider than PACKED_WIDTH, to blit it twice as fast. */
void image_pack(const struct image *image, uint64_t *packed);

/* Cuts an area down to the canvas. False if nothing is left. */
bool canvas_clip(struct rect *area);
/* The same, and notes it as drawn on. */
bool bitmap_claim(struct bitmap *bitmap, struct rect *area);
void bitmap_clear(struct bitmap *bitmap);
void bitmap_fill(struct bitmap *bitmap, struct rect area, enum kn86_ink ink);
void bitmap_shade(struct bitmap *bitmap, struct rect area, enum kn86_ink ink,
		  const struct pattern *pattern);
void bitmap_blit(struct bitmap *bitmap, int x, int y, const struct image *image);
/* The stamp must be one that was never used. */
void bitmap_present(struct bitmap *bitmap, struct shown_bitmap *shown, uint64_t stamp);

/* Applies ink to the bits of a word that are in the mask. */
static inline uint64_t ink_apply(enum kn86_ink ink, uint64_t word, uint64_t mask)
{
	const uint64_t cleared = ink == KN86_INK_XOR ? 0 : UINT64_MAX;
	const uint64_t flipped = ink == KN86_INK_OFF ? 0 : UINT64_MAX;

	return (word & ~(mask & cleared)) ^ (mask & flipped);
}

#endif
