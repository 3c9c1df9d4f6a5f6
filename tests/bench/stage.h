/* The daemon's scene and renderer, with one focused cartridge and a memory output. */
#ifndef KN86_STAGE_H
#define KN86_STAGE_H

#include "daemon/output/output.h"
#include "daemon/render/renderer.h"

struct stage {
	struct scene scene;
	struct surface *surface;
	struct output *output;
	struct renderer renderer;
	int frames;
};

struct stage *stage_create(enum pixel_format format, enum kn86_mode mode, bool bars);
void stage_draw(struct stage *stage, const struct message *command);
/* These take a stage. */
void stage_present(void *context);
void stage_render(void *context);
void stage_present_and_render(void *context);
const uint32_t *stage_front(const struct stage *stage);

/* The same numbers on every run. */
uint32_t noise(void);
bool same_pixels(const uint32_t *a, const uint32_t *b);

#endif
