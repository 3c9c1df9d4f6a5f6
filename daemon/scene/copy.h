#ifndef KN86_COPY_H
#define KN86_COPY_H

#include "daemon/scene/bitmap.h"

/* As if through a temporary. Leaves out each pixel whose source or target is off the canvas. */
void bitmap_copy(struct bitmap *bitmap, struct rect source, int to_x, int to_y);

#endif
