/*
 * The text of a row, laid out as lines of bits are, so that one loop paints either. Like that
 * loop, it is built for each size of vector.
 */
#ifndef KN86_STENCIL_H
#define KN86_STENCIL_H

#include <endian.h>

#include "daemon/render/damage.h"
#include "daemon/render/painter.h"

struct stencil {
	/* A word for each stripe of each group, with its bytes in the bitmap's order. */
	_Alignas(VECTOR_SIZE) struct stripes groups[KN86_WIDTH / GROUP];
	uint8_t inks[KN86_WIDTH * WIDEST_PIXEL + VECTOR_SIZE]; /* only with SHOWS_DIM */
	uint8_t window[BITMAP_STRIDE]; /* only with SHOWS_BITS: where those show */
};

enum {
	CELLS_AT_ONCE = 4 /* they make three groups */
};

SPECIALISED void cut_groups(struct stripes *restrict groups, const struct typeface *typeface,
			    const uint16_t *cells, enum cell_mask mask)
{
	lanes four[CELLS_AT_ONCE][STRIPE_VECTORS];

	UNROLLED
	for (int i = 0; i < CELLS_AT_ONCE; i++)
		cell_stripes(typeface, cells[i] & mask, four[i]);
	UNROLLED
	for (int i = 0; i < CELLS_AT_ONCE - 1; i++) {
		const int shift = QUAD * (i + 1);

		UNROLLED
		for (int v = 0; v < STRIPE_VECTORS; v++) {
			const lanes next = four[i + 1][v] & STRIPE_PIXELS;
			const lanes words = four[i][v] << shift | next >> (KN86_CELL_WIDTH - shift);

			UNROLLED
			for (int lane = 0; lane < LANES; lane++)
				groups[i].each[v * LANES + lane] = htobe16(words[lane]);
		}
	}
}

SPECIALISED void cut_run(struct stencil *stencil, const struct typeface *typeface,
			 const uint16_t *cells, struct run run, enum cell_mask mask)
{
	for (int set = run.first / CELLS_AT_ONCE; set * CELLS_AT_ONCE < run.end; set++)
		cut_groups(stencil->groups + set * (CELLS_AT_ONCE - 1), typeface,
			   cells + set * CELLS_AT_ONCE, mask);
}

/* From left to right, since a cell's last vector may spill into the next. */
SPECIALISED void lay_inks(uint8_t *restrict inks, const struct painter *painter,
			  const uint16_t *cells, struct run run, size_t size)
{
	for (size_t col = run.first; col < (size_t)run.end; col++) {
		const lanes ink = *(const lanes *)painter->inks[(cells[col] & CELL_DIM) != 0];

		UNROLLED
		for (size_t at = 0; at < KN86_CELL_WIDTH * size; at += VECTOR_SIZE)
			*(lanes *)(inks + col * KN86_CELL_WIDTH * size + at) = ink;
	}
}

SPECIALISED void open_window(uint8_t *restrict window, const uint16_t *cells)
{
	for (int col = 0; col < KN86_COLS; col += 2) {
		const uint8_t left = cells[col] & CELL_BITMAP ? UINT8_MAX : 0;
		const uint8_t right = cells[col + 1] & CELL_BITMAP ? UINT8_MAX : 0;

		*window++ = left;
		*window++ = (left & 0xf0) | (right & 0x0f);
		*window++ = right;
	}
}

/* Cuts only the parts that the damage needs. */
SPECIALISED void stencil_cut(struct stencil *stencil, const struct painter *painter,
			     const uint16_t *cells, const struct row_damage *damage)
{
	const struct typeface *typeface = painter->typeface;

	for (int i = 0; i < damage->count; i++) {
		const struct run run = damage->runs[i];

		if (damage->kind & SHOWS_DIM && painter->pixel_size == WIDEST_PIXEL)
			lay_inks(stencil->inks, painter, cells, run, WIDEST_PIXEL);
		else if (damage->kind & SHOWS_DIM)
			lay_inks(stencil->inks, painter, cells, run, NARROWEST_PIXEL);
		if (damage->plain)
			cut_run(stencil, typeface, cells, run, PLAIN_CELL);
		else
			cut_run(stencil, typeface, cells, run, ANY_CELL);
	}
	if (damage->kind & SHOWS_BITS)
		open_window(stencil->window, cells);
}

#endif
