#include "client/picture/screen.h"

#include <stdlib.h>

bool screen_init(struct screen *screen, enum panel panel)
{
	screen->panel = panel;
	screen->width = panel == PANEL_OLED ? OLED_WIDTH : KN86_WIDTH;
	screen->height = panel == PANEL_OLED ? OLED_HEIGHT : KN86_HEIGHT;
	screen->rgb = calloc((size_t)screen->width * screen->height, SCREEN_PIXEL_SIZE);
	return screen->rgb != NULL;
}

void screen_free(struct screen *screen)
{
	free(screen->rgb);
	screen->rgb = NULL;
}

/* Repeats the high bits below, so that a full channel stays full. */
static uint32_t widen(uint32_t channel, int bits)
{
	return channel << (8 - bits) | channel >> (2 * bits - 8);
}

/* The event's nth pixel, as 0xRRGGBB. */
static uint32_t colour_at(const struct message *event, int n)
{
	const uint8_t *const at = event->bits.data + pixel_bytes(event->choice, n);

	if (event->choice == PIXEL_XRGB8888)
		return (uint32_t)at[2] << 16 | (uint32_t)at[1] << 8 | at[0];
	if (event->choice == PIXEL_RGB565) {
		const uint32_t word = (uint32_t)at[1] << 8 | at[0];

		return widen(word >> 11, 5) << 16 | widen(word >> 5 & 0x3f, 6) << 8 |
		       widen(word & 0x1f, 5);
	}

	const uint32_t palette[4] = { 0, event->rgb, event->rgb >> 1 & 0x7f7f7f };
	return palette[at[0] >> (6 - 2 * (n % 4)) & 3];
}

static bool lies_within(int start, int length, int limit)
{
	return start >= 0 && length >= 0 && length <= limit - start;
}

bool screen_apply(struct screen *screen, const struct message *event)
{
	if (event->type != EVENT_PIXELS || event->panel != (int)screen->panel ||
	    !lies_within(event->x, event->w, screen->width) ||
	    !lies_within(event->y, event->h, screen->height) || !message_sizes_agree(event))
		return false;

	for (int y = 0; y < event->h; y++) {
		const size_t first = (size_t)(event->y + y) * screen->width + event->x;
		uint8_t *out = screen->rgb + first * SCREEN_PIXEL_SIZE;

		for (int x = 0; x < event->w; x++) {
			const uint32_t colour = colour_at(event, y * event->w + x);

			*out++ = (uint8_t)(colour >> 16);
			*out++ = (uint8_t)(colour >> 8);
			*out++ = (uint8_t)colour;
		}
	}
	return true;
}
