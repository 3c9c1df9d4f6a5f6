/* A dumb buffer, mapped and black, with the canvas in its middle. It is never read. */
#ifndef KN86_FRAMEBUFFER_H
#define KN86_FRAMEBUFFER_H

#include <stddef.h>

#include "protocol/geometry.h"

struct framebuffer {
	uint32_t handle, id, pitch;
	uint8_t *pixels, *canvas;
	size_t size;
};

/* The margin before a length of canvas that is centred in a length of screen. */
static inline int framebuffer_margin(int screen, int canvas)
{
	return (screen - canvas) / 2;
}

/* Fills one that is all zeros, and returns 0 or a negative errno. Destroy it either way. */
int framebuffer_create(struct framebuffer *buffer, int fd, int width, int height,
		       enum pixel_format format);
/* Leaves it all zeros. */
void framebuffer_destroy(struct framebuffer *buffer, int fd);

#endif
