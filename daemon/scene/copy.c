/*
 * A whole line of bits fits in the vector registers. So each is read whole, shifted, and written
 * through a window, and only the order of the lines has to allow for an overlap.
 */
#include "daemon/scene/copy.h"

#include "daemon/scene/vector.h"

static void open_window(uint8_t window[BITMAP_STRIDE], int left, int right)
{
	memset(window, 0, BITMAP_STRIDE);
	memset(window + left / 8, UINT8_MAX, right / 8 - left / 8 + 1);
	window[left / 8] &= UINT8_MAX >> left % 8;
	window[right / 8] &= (uint8_t)(UINT8_MAX << (7 - right % 8));
}

/* Each byte is its source from `shift` bits in, and then the start of the next. */
SPECIALISED void copy_line(uint8_t *to, const uint8_t *from, unsigned shift, const chunk *window)
{
	const uint64_t own = EACH_BYTE * (uint8_t)(UINT8_MAX << shift);
	chunk line[LINE_CHUNKS];

	UNROLLED
	for (size_t i = 0; i < LINE_CHUNKS; i++) {
		const chunk next = CHUNK(from + 1, i) >> (8 - shift);
		const chunk moved = next ^ ((next ^ CHUNK(from, i) << shift) & own);

		line[i] = CHUNK(to, i) ^ ((CHUNK(to, i) ^ moved) & window[i]);
	}
	UNROLLED
	for (size_t i = 0; i < LINE_CHUNKS; i++)
		CHUNK(to, i) = line[i];
}

/* The target is on the canvas, and so is its source, which lies (dx, dy) from it. */
WIDEST_VECTORS
static void copy_lines(struct bitmap *bitmap, struct rect target, int dx, int dy)
{
	const unsigned shift = (unsigned)dx % 8;
	const int skip = (dx - (int)shift) / 8;
	const int step = dy > 0 || (dy == 0 && dx > 0) ? 1 : -1;
	uint8_t columns[BITMAP_STRIDE], padded[3 * BITMAP_STRIDE] = { 0 };
	chunk window[LINE_CHUNKS];

	open_window(columns, target.x, target.x + target.w - 1);
	UNROLLED
	for (size_t i = 0; i < LINE_CHUNKS; i++)
		window[i] = CHUNK(columns, i);

	int y = step > 0 ? target.y : target.y + target.h - 1;
	for (int left = target.h; left > 0; left--, y += step) {
		const uint8_t *from = bitmap->bytes + (y + dy) * BITMAP_STRIDE;

		/* Outside the window, a line's neighbours are read. These two lack one. */
		if (y + dy == 0 || y + dy == KN86_HEIGHT - 1)
			from = memcpy(padded + BITMAP_STRIDE, from, BITMAP_STRIDE);
		copy_line(bitmap->bytes + y * BITMAP_STRIDE, from + skip, shift, window);
	}
}

void bitmap_copy(struct bitmap *bitmap, struct rect source, int to_x, int to_y)
{
	const int dx = source.x - to_x, dy = source.y - to_y;

	if (!canvas_clip(&source))
		return;

	struct rect target = { source.x - dx, source.y - dy, source.w, source.h };
	if (bitmap_claim(bitmap, &target))
		copy_lines(bitmap, target, dx, dy);
}
