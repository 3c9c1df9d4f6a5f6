/* The text of a row, laid out as lines of bits are, so that one loop paints either. */
#ifndef KN86_STENCIL_H
#define KN86_STENCIL_H

#include "daemon/render/damage.h"
#include "daemon/render/painter.h"

struct stencil {
	/* A word for each stripe of each group, with its bytes in the bitmap's order. */
	_Alignas(WIDEST_VECTOR_SIZE) struct stripes groups[KN86_WIDTH / GROUP];
	uint8_t inks[KN86_WIDTH * WIDEST_PIXEL + WIDEST_VECTOR_SIZE]; /* only with SHOWS_DIM */
	uint8_t window[BITMAP_STRIDE]; /* only with SHOWS_BITS: where those show */
};

/* Cuts only the parts that the damage needs. */
void stencil_cut(struct stencil *stencil, const struct painter *painter, const uint16_t *cells,
		 const struct row_damage *damage);

#endif
