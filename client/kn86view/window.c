#include "client/kn86view/window.h"

enum {
	MARGIN = 16, /* above and below the OLED */
	OLED_LEFT = (KN86_WIDTH - OLED_WIDTH) / 2,
	OLED_TOP = KN86_HEIGHT + MARGIN,
	FACE_WIDTH = KN86_WIDTH,
	FACE_HEIGHT = OLED_TOP + OLED_HEIGHT + MARGIN,
	CASE_GREY = 0x20,
	STALE_LEVEL = 0x60,
};

static const char title[] = "KN-86 Deckline";
static const char stale_title[] = "KN-86 Deckline (waiting for the daemon)";

static void pane_upload(struct pane *pane, SDL_Rect area)
{
	const int pitch = pane->screen.width * SCREEN_PIXEL_SIZE;

	SDL_UpdateTexture(pane->texture, &area,
			  pane->screen.rgb + area.y * pitch + area.x * SCREEN_PIXEL_SIZE, pitch);
}

static bool pane_open(struct pane *pane, SDL_Renderer *renderer, enum panel panel)
{
	if (!screen_init(&pane->screen, panel)) {
		SDL_OutOfMemory();
		return false;
	}
	pane->texture =
		SDL_CreateTexture(renderer, SDL_PIXELFORMAT_RGB24, SDL_TEXTUREACCESS_STREAMING,
				  pane->screen.width, pane->screen.height);
	if (!pane->texture)
		return false;
	SDL_SetTextureScaleMode(pane->texture, SDL_ScaleModeNearest);
	pane_upload(pane, (SDL_Rect){ 0, 0, pane->screen.width, pane->screen.height });
	return true;
}

bool window_open(struct window *window, int scale)
{
	*window = (struct window){ 0 };
	/* With no desktop, SDL would go on to take the console, or to draw where nobody sees. */
	SDL_SetHint(SDL_HINT_VIDEODRIVER, "x11,wayland");
	SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
	SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
	SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
	if (SDL_Init(SDL_INIT_VIDEO) < 0)
		return false;

	window->frame = SDL_CreateWindow(title, SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED,
					 FACE_WIDTH * scale, FACE_HEIGHT * scale,
					 SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
	if (!window->frame)
		return false;
	SDL_SetWindowMinimumSize(window->frame, FACE_WIDTH, FACE_HEIGHT);
	window->renderer = SDL_CreateRenderer(window->frame, -1, 0);
	return window->renderer &&
	       pane_open(&window->panes[PANEL_PRIMARY], window->renderer, PANEL_PRIMARY) &&
	       pane_open(&window->panes[PANEL_OLED], window->renderer, PANEL_OLED);
}

void window_close(struct window *window)
{
	for (size_t i = 0; i < ARRAY_LENGTH(window->panes); i++)
		screen_free(&window->panes[i].screen);
	if (window->renderer)
		SDL_DestroyRenderer(window->renderer);
	if (window->frame)
		SDL_DestroyWindow(window->frame);
	SDL_Quit();
}

void window_apply(struct window *window, const struct message *pixels)
{
	for (size_t i = 0; i < ARRAY_LENGTH(window->panes); i++)
		if (screen_apply(&window->panes[i].screen, pixels))
			pane_upload(&window->panes[i],
				    (SDL_Rect){ pixels->x, pixels->y, pixels->w, pixels->h });
}

void window_set_stale(struct window *window, bool stale)
{
	if (stale != window->stale)
		SDL_SetWindowTitle(window->frame, stale ? stale_title : title);
	window->stale = stale;
}

void window_paint(struct window *window)
{
	const SDL_Point places[] = {
		[PANEL_PRIMARY] = { 0, 0 }, [PANEL_OLED] = { OLED_LEFT, OLED_TOP }
	};
	const Uint8 level = window->stale ? STALE_LEVEL : UINT8_MAX;
	int width = 0, height = 0;

	SDL_GetRendererOutputSize(window->renderer, &width, &height);
	const int scale = max_int(min_int(width / FACE_WIDTH, height / FACE_HEIGHT), 1);
	const int left = max_int((width - FACE_WIDTH * scale) / 2, 0);
	const int top = max_int((height - FACE_HEIGHT * scale) / 2, 0);

	SDL_SetRenderDrawColor(window->renderer, CASE_GREY, CASE_GREY, CASE_GREY, SDL_ALPHA_OPAQUE);
	SDL_RenderClear(window->renderer);
	for (size_t i = 0; i < ARRAY_LENGTH(window->panes); i++) {
		const struct pane *pane = &window->panes[i];
		const SDL_Rect place = { left + places[i].x * scale, top + places[i].y * scale,
					 pane->screen.width * scale, pane->screen.height * scale };

		SDL_SetTextureColorMod(pane->texture, level, level, level);
		SDL_RenderCopy(window->renderer, pane->texture, NULL, &place);
	}
	SDL_RenderPresent(window->renderer);
}
