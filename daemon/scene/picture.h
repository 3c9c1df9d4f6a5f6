/* The scene at one moment, flattened: what the renderer and kn86ctl dump are given. */
#ifndef KN86_PICTURE_H
#define KN86_PICTURE_H

#include "daemon/scene/scene.h"

/* It points into the scene, and is stale once that changes. */
struct picture {
	struct grid grid;
	const struct shown_bitmap
		*bitmap; /* shows through cells with CELL_BITMAP; NULL if none do */
	int bitmap_top;	 /* it is black above this */
};

/* These return the next frame at which time alone may change the result. */
int64_t scene_compose(const struct scene *scene, struct moment now, struct picture *picture);
int64_t scene_compose_oled(const struct scene *scene, struct moment now, struct oled_text *text);

#endif
