/*
 * Turns the canvas where the plane cannot. The renderer paints upright buffers in RAM, and what
 * changed is copied to scan-out memory in address order, which is never read.
 */
#ifndef KN86_TURNER_H
#define KN86_TURNER_H

#include "daemon/output/output.h"
#include "daemon/output/turn.h"

enum {
	TURNER_TILE = 12, /* pixels each way, so that a cell is whole tiles however it lies */
	TURNER_TILES = KN86_WIDTH / TURNER_TILE,
};

struct turner {
	enum turn turn;
	size_t pixel_size, pitch;
	uint8_t *upright[OUTPUT_BUFFERS];
	/* For each tile of the turned canvas, a bit for each scan-out buffer that lacks it. */
	uint8_t stale[TURNER_TILES][TURNER_TILES];
};

/* NULL when memory runs out. */
struct turner *turner_create(enum turn turn, enum pixel_format format);
/* Takes NULL. */
void turner_destroy(struct turner *turner);
/* Takes flip()'s arguments, and brings that buffer's turned canvas up to date. */
void turner_update(struct turner *turner, int buffer, const struct rect *damage, size_t count,
		   uint8_t *canvas, size_t pitch);

#endif
