#include "daemon/render/painter.h"

uint32_t phosphor_rgb(enum kn86_phosphor phosphor)
{
	static const uint32_t colours[] = { [KN86_PHOSPHOR_AMBER] = 0xe6a020,
					    [KN86_PHOSPHOR_WHITE] = 0xf0f0f0,
					    [KN86_PHOSPHOR_GREEN] = 0x33f033 };

	return colours[phosphor];
}

static uint32_t ink_of(enum pixel_format format, enum kn86_phosphor phosphor, bool dim)
{
	const uint32_t rgb = dim ? phosphor_rgb(phosphor) >> 1 & 0x7f7f7f : phosphor_rgb(phosphor);

	if (format == PIXEL_RGB565)
		return (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x001f);
	return format == PIXEL_XRGB8888 ? rgb : 1U + dim;
}

void painter_init(struct painter *painter, const struct font *font, enum pixel_format format,
		  enum kn86_phosphor phosphor)
{
	const uint32_t inks[] = { ink_of(format, phosphor, false), ink_of(format, phosphor, true) };
	uint8_t *at = painter->memory + -(uintptr_t)painter->memory % CACHE_LINE;

	painter->font = font;
	painter->pixel_size = format == PIXEL_INDEX2 ? 1 : pixel_bytes(format, 1);
	painter->octets = at;
	painter->typeface = (struct typeface *)(at + OCTETS_SIZE);
	typeface_init(painter->typeface, font);
	for (int entry = 0; entry < OCTET_COUNT; entry++) {
		for (int bit = 7; bit >= 0; bit--) {
			const bool dim = entry & (bit >= 4 ? LEFT_DIM : RIGHT_DIM);
			const uint32_t pixel = entry >> bit & 1 ? inks[dim] : 0;

			for (int byte = 0; byte < painter->pixel_size; byte++)
				*at++ = (uint8_t)(pixel >> 8 * byte);
		}
	}
}

void paint_oled_row(const struct painter *painter, const uint8_t glyphs[KN86_OLED_COLS],
		    struct target target)
{
	const size_t size = painter->pixel_size;

	for (int line = 0; line < OLED_CELL_HEIGHT; line++, target.pixels += target.pitch) {
		for (int col = 0; col < KN86_OLED_COLS; col++) {
			const uint8_t bits =
				painter->font->glyphs[glyphs[col]][line / GLYPH_STRETCH];

			memcpy(target.pixels + col * GLYPH_SIZE * size,
			       painter->octets + bits * GLYPH_SIZE * size, GLYPH_SIZE * size);
		}
	}
}

size_t pixels_pack(struct target painted, struct rect area, uint8_t *packed)
{
	size_t size = 0;

	for (int y = area.y; y < area.y + area.h; y++) {
		const uint8_t *at = painted.pixels + y * painted.pitch + area.x;

		for (int x = 0; x < area.w; x += 4, at += 4)
			packed[size++] = (uint8_t)(at[0] << 6 | at[1] << 4 | at[2] << 2 | at[3]);
	}
	return size;
}
