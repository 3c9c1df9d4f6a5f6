#include "client/kn86view/waker.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/eventfd.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "protocol/util.h"

static sigset_t ending_signals(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGHUP);
	return signals;
}

void waker_block_signals(void)
{
	const sigset_t signals = ending_signals();

	sigprocmask(SIG_BLOCK, &signals, NULL);
}

static int watch(void *context)
{
	const struct waker *waker = context;
	struct pollfd fds[] = { { waker->stop, POLLIN, 0 },
				{ waker->signals, POLLIN, 0 },
				{ waker->watched, POLLIN, 0 } };

	for (;;) {
		if (poll(fds, ARRAY_LENGTH(fds), -1) <= 0)
			continue;
		if (fds[0].revents)
			return 0;
		if (SDL_PushEvent(
			    &(SDL_Event){ .type = fds[1].revents ? SDL_QUIT : SDL_USEREVENT }) > 0)
			SDL_SemWait(waker->handled);
	}
}

bool waker_start(struct waker *waker, int watched)
{
	const sigset_t signals = ending_signals();

	*waker = (struct waker){ .watched = watched, .stop = -1 };
	if ((waker->signals = signalfd(-1, &signals, SFD_CLOEXEC)) < 0 ||
	    (waker->stop = eventfd(0, EFD_CLOEXEC)) < 0) {
		SDL_SetError("%s", strerror(errno));
		return false;
	}
	waker->handled = SDL_CreateSemaphore(0);
	if (waker->handled)
		waker->thread = SDL_CreateThread(watch, "waker", waker);
	return waker->thread != NULL;
}

void waker_resume(struct waker *waker)
{
	SDL_SemPost(waker->handled);
}

void waker_stop(struct waker *waker)
{
	if (waker->thread) {
		eventfd_write(waker->stop, 1);
		waker_resume(waker);
		SDL_WaitThread(waker->thread, NULL);
	}
	if (waker->handled)
		SDL_DestroySemaphore(waker->handled);
	if (waker->stop >= 0)
		close(waker->stop);
	if (waker->signals >= 0)
		close(waker->signals);
}
