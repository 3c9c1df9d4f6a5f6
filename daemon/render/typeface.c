#include "daemon/render/typeface.h"

enum {
	GLYPH_RIGHT = KN86_CELL_WIDTH - GLYPH_LEFT - GLYPH_SIZE
};

/* Black is the same in either ink, so only a stripe with pixels can be dim. */
static void set_line(struct stripes *shape, int line, unsigned pixels)
{
	shape->each[stripe_of(line)] = (uint16_t)(pixels ? pixels | STRIPE_DIM : 0);
}

static void cut_joined(struct stripes *shape, uint8_t glyph)
{
	for (int y = 0; y < KN86_CELL_HEIGHT; y++) {
		unsigned pixels = 0;

		for (int x = 0; x < KN86_CELL_WIDTH; x++)
			pixels = pixels << 1 | joined_pixel(glyph, x, y);
		set_line(shape, y, pixels);
	}
}

static void cut_style(struct style *style, unsigned flags)
{
	const uint16_t dim = flags & CELL_DIM ? STRIPE_DIM : 0;
	const bool inverted = flags & CELL_INVERT;

	for (int line = 0; line < KN86_CELL_HEIGHT; line++) {
		const bool cursor = flags & CELL_CURSOR && line >= CURSOR_TOP;
		const bool hidden = cursor || flags & (CELL_UNLIT | CELL_BITMAP);

		style->kept.each[stripe_of(line)] =
			hidden ? 0 : STRIPE_PIXELS | (inverted ? 0 : dim);
		style->flipped.each[stripe_of(line)] =
			(cursor != inverted ? STRIPE_PIXELS | dim : 0) |
			(flags & CELL_BITMAP ? STRIPE_BITMAP : 0);
	}
}

void typeface_init(struct typeface *typeface, const struct font *font)
{
	memset(typeface->shapes, 0, sizeof(typeface->shapes));
	for (int glyph = 0; glyph < GLYPH_COUNT; glyph++) {
		for (int y = 0; y < GLYPH_SIZE * GLYPH_STRETCH; y++)
			set_line(&typeface->shapes[glyph], GLYPH_TOP + y,
				 font->glyphs[glyph][y / GLYPH_STRETCH] << GLYPH_RIGHT);
		if (glyph_joins((uint8_t)glyph))
			cut_joined(&typeface->shapes[JOINED_SHAPES + glyph], (uint8_t)glyph);
	}
	for (unsigned style = 0; style < STYLES; style++)
		cut_style(&typeface->styles[style], style << CELL_FLAG_SHIFT);
}
