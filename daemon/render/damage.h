/* What a buffer holds, and where a picture differs from that. Nothing here reads a pixel. */
#ifndef KN86_DAMAGE_H
#define KN86_DAMAGE_H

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

/* Neighbouring cells of one kind that need painting. */
struct run {
	int first, end;
	uint32_t lines; /* a bit for each line of pixels */
	bool bitmap;
};

struct row_damage {
	int count;
	struct run runs[KN86_COLS];
};

void shadow_forget(struct shadow *shadow);
/* A quick test, which is false only for a row that is surely the same. */
bool shadow_row_may_differ(const struct shadow *shadow, const struct picture *picture, int row);
/* False if there is no damage. */
bool shadow_compare_row(const struct shadow *shadow, const struct picture *picture, int row,
			struct row_damage *damage);
/* Notes that the buffer now holds the picture's row. */
void shadow_take_row(struct shadow *shadow, const struct picture *picture, int row);

/* One line of a row's band, as it shows. */
const uint8_t *picture_line(const struct picture *picture, int row, int line);

#endif
