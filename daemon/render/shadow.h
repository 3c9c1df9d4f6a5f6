/* The cells and bits that a buffer holds, so that it need never be read. */
#ifndef KN86_SHADOW_H
#define KN86_SHADOW_H

#include "daemon/scene/picture.h"

/* All zeros is a buffer whose contents are unknown. */
struct shadow {
	struct shadow_row {
		bool known;
		int black_lines; /* of the band, above the bitmap's top */
		uint64_t stamp;
		uint16_t cells[KN86_COLS];
	} rows[KN86_ROWS];
	uint8_t bands[KN86_ROWS][BAND_SIZE];
};

void shadow_forget(struct shadow *shadow);
/* Quick tests, which are false only for what is surely the same. */
bool shadow_band_may_differ(const struct shadow *shadow, const struct picture *picture, int row);
bool shadow_row_may_differ(const struct shadow *shadow, const struct picture *picture, int row);
/* Notes that the buffer now holds the picture's row. */
void shadow_take_row(struct shadow *shadow, const struct picture *picture, int row);

/* One line of a row's band, as it shows. */
static inline const uint8_t *picture_line(const struct picture *picture, int row, int line)
{
	static const uint8_t black[BITMAP_STRIDE];
	const int y = row * KN86_CELL_HEIGHT + line;

	return y < picture->bitmap_top ? black : picture->bitmap->bytes + y * BITMAP_STRIDE;
}

#endif
