/*
 * Cells and bits to pixels. Scan-out memory is write-combined, so a target is written
 * line by line in address order, and never read.
 */
#ifndef KN86_PAINT_H
#define KN86_PAINT_H

#include "daemon/render/damage.h"
#include "daemon/render/painter.h"

/* The target is the row's own top left. Returns the number of pixels written. */
int paint_row(const struct painter *painter, const struct picture *picture, int row,
	      const struct row_damage *damage, struct target target);

#endif
