/*
 * SDL cannot wait for a descriptor, so a thread does, and turns it into an SDL_USEREVENT. It also
 * turns SIGINT, SIGTERM and SIGHUP into SDL_QUIT.
 */
#ifndef KN86_WAKER_H
#define KN86_WAKER_H

#include <SDL.h>
#include <stdbool.h>

struct waker {
	int watched, signals, stop;
	SDL_sem *handled;
	SDL_Thread *thread;
};

/* Call it before any thread exists: a thread that took such a signal would end the process. */
void waker_block_signals(void);
/* On failure SDL_GetError() says why. waker_stop() is safe either way. */
bool waker_start(struct waker *waker, int watched);
/* After each event, the descriptor is left alone until this call. */
void waker_resume(struct waker *waker);
void waker_stop(struct waker *waker);

#endif
