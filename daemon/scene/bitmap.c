#include "daemon/scene/bitmap.h"

#include <endian.h>

#include "daemon/scene/vector.h"
#include "protocol/message.h"

enum {
	WORD_BITS = 64,
	STRIP_WIDTH = WORD_BITS - 8, /* fits a word at any offset within its first byte */
};

const struct pattern solid_pattern = { { 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff } };

inline bool canvas_clip(struct rect *area)
{
	const int right = min_int(area->x + area->w, KN86_WIDTH);
	const int bottom = min_int(area->y + area->h, KN86_HEIGHT);
	const int left = max_int(area->x, 0);
	const int top = max_int(area->y, 0);

	*area = (struct rect){ left, top, right - left, bottom - top };
	return left < right && top < bottom;
}

inline bool bitmap_claim(struct bitmap *bitmap, struct rect *area)
{
	if (!canvas_clip(area))
		return false;

	const uint32_t bands = (2U << (area->y + area->h - 1) / KN86_CELL_HEIGHT) -
			       (1U << area->y / KN86_CELL_HEIGHT);
	bitmap->touched |= bands;
	bitmap->inked |= bands;
	return true;
}

void bitmap_clear(struct bitmap *bitmap)
{
	for (int band = 0; band < KN86_ROWS; band++)
		if (bitmap->inked >> band & 1)
			memset(bitmap->bytes + band * BAND_SIZE, 0, BAND_SIZE);
	bitmap->touched |= bitmap->inked;
	bitmap->inked = 0;
}

SPECIALISED void fill(struct bitmap *bitmap, struct rect area, enum kn86_ink ink,
		      const struct pattern *pattern)
{
	if (!bitmap_claim(bitmap, &area))
		return;

	const int right = area.x + area.w - 1;
	const int first = area.x / WORD_BITS;
	const int last = right / WORD_BITS;
	const uint64_t first_mask = htobe64(UINT64_MAX >> area.x % WORD_BITS);
	const uint64_t last_mask = htobe64(UINT64_MAX << (WORD_BITS - 1 - right % WORD_BITS));

	for (int y = area.y; y < area.y + area.h; y++) {
		uint64_t *words = bitmap->words[y];
		const uint64_t tiles =
			pattern ? EACH_BYTE * pattern->rows[(unsigned)y % KN86_PATTERN_SIZE]
				: UINT64_MAX;
		uint64_t mask = first_mask & tiles;

		for (int i = first; i < last; i++, mask = tiles)
			words[i] = ink_apply(ink, words[i], mask);
		words[last] = ink_apply(ink, words[last], mask & last_mask);
	}
}

void bitmap_fill(struct bitmap *bitmap, struct rect area, enum kn86_ink ink)
{
	fill(bitmap, area, ink, NULL);
}

void bitmap_shade(struct bitmap *bitmap, struct rect area, enum kn86_ink ink,
		  const struct pattern *pattern)
{
	fill(bitmap, area, ink, pattern);
}

static inline uint64_t load_bits(const uint8_t *bytes, size_t readable)
{
	uint64_t word = 0;

	if (__builtin_expect(readable >= sizeof(word), true)) {
		memcpy(&word, bytes, sizeof(word));
		return be64toh(word);
	}
	for (size_t i = 0; i < readable; i++)
		word |= (uint64_t)bytes[i] << (WORD_BITS - 8 - 8 * i);
	return word;
}

/* Copies a strip that is on the canvas, from (from_x, from_y) of the image. */
static void blit_strip(struct bitmap *bitmap, struct rect strip, struct image image,
		       unsigned from_x, unsigned from_y)
{
	const size_t stride = bits_size(image.w, 1);
	const unsigned skip = from_x % 8;
	const unsigned indent = (unsigned)strip.x % 8;
	const uint64_t window = ~(UINT64_MAX >> strip.w) >> indent;
	uint8_t *to = bitmap->bytes + strip.y * BITMAP_STRIDE + strip.x / 8;
	size_t at = from_y * stride + from_x / 8;

	for (int row = 0; row < strip.h; row++, at += stride, to += BITMAP_STRIDE) {
		const size_t readable = image.readable - at;
		const uint64_t bits = load_bits(image.bits + at, readable) << skip >> indent;
		uint64_t mask = window;
		uint64_t word;

		if (image.mask)
			mask &= load_bits(image.mask + at, readable) << skip >> indent;
		word = load_bits(to, sizeof(word));
		word = htobe64(word ^ ((word ^ bits) & mask));
		memcpy(to, &word, sizeof(word));
	}
}

/* The mask is the high half and the lit bits the low, so that one shift moves both. */
void image_pack(const struct image *image, uint64_t *packed)
{
	const size_t stride = bits_size(image->w, 1);

	for (int row = 0; row < image->h; row++) {
		uint64_t mask = ~(UINT64_MAX >> image->w);

		if (image->mask)
			mask &= load_bits(image->mask + row * stride, stride);
		packed[row] = mask | (load_bits(image->bits + row * stride, stride) & mask) >> 32;
	}
}

static void blit_packed(struct bitmap *bitmap, struct rect area, const uint64_t *packed)
{
	uint8_t *to = bitmap->bytes + area.y * BITMAP_STRIDE + (unsigned)area.x / 8;

#pragma GCC unroll 4
	for (int row = 0; row < area.h; row++, to += BITMAP_STRIDE) {
		uint32_t halves[2], word;
		const uint64_t both = htobe64(packed[row] >> (unsigned)area.x % 8);

		memcpy(halves, &both, sizeof(both));
		memcpy(&word, to, sizeof(word));
		word = (word & ~halves[0]) | halves[1];
		memcpy(to, &word, sizeof(word));
	}
}

void bitmap_blit(struct bitmap *bitmap, int x, int y, const struct image *image)
{
	struct rect area = { x, y, image->w, image->h };

	if (!bitmap_claim(bitmap, &area))
		return;
	if (image->packed && area.w == image->w) {
		blit_packed(bitmap, area, image->packed + (area.y - y));
		return;
	}
	for (int done = 0; done < area.w; done += STRIP_WIDTH) {
		const struct rect strip = { area.x + done, area.y,
					    min_int(area.w - done, STRIP_WIDTH), area.h };

		blit_strip(bitmap, strip, *image, strip.x - x, strip.y - y);
	}
}

void bitmap_present(struct bitmap *bitmap, struct shown_bitmap *shown, uint64_t stamp)
{
	for (int band = 0; bitmap->touched; band++, bitmap->touched >>= 1) {
		const uint8_t *from = bitmap->bytes + band * BAND_SIZE;
		uint8_t *to = shown->bytes + band * BAND_SIZE;

		if (bitmap->touched & 1 && memcmp(to, from, BAND_SIZE) != 0) {
			memcpy(to, from, BAND_SIZE);
			shown->stamps[band] = stamp;
		}
	}
}
