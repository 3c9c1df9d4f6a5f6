/* The window: the panel, and the OLED under it, at the largest whole scale that fits. */
#ifndef KN86_WINDOW_H
#define KN86_WINDOW_H

#include <SDL.h>

#include "client/picture/screen.h"

struct pane {
	struct screen screen;
	SDL_Texture *texture;
};

struct window {
	SDL_Window *frame;
	SDL_Renderer *renderer;
	struct pane panes[PANEL_OLED + 1];
	bool stale;
};

/* On failure SDL_GetError() says why. window_close() is safe either way. */
bool window_open(struct window *window, int scale);
void window_close(struct window *window);
/* Takes a pixels event, which shows at the next window_paint(). */
void window_apply(struct window *window, const struct message *pixels);
/* A picture whose daemon is away is greyed, and the title says so. */
void window_set_stale(struct window *window, bool stale);
void window_paint(struct window *window);

#endif
