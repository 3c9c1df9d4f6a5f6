#include "client/tool/signals.h"

#include <signal.h>
#include <time.h>

#include "protocol/util.h"

/* A handler can reach nothing but static storage. */
static volatile sig_atomic_t ending, unseen;

static void note_signal(int number)
{
	if (number != SIGWINCH && number != SIGCONT)
		ending = true;
	unseen = true;
}

static void catch_signal(int number, int flags)
{
	const struct sigaction action = { .sa_handler = note_signal,
					  .sa_flags = SA_RESTART | flags };

	sigaction(number, &action, NULL);
}

void signals_catch_ending(void)
{
	struct sigaction hangup;

	catch_signal(SIGINT, (int)SA_RESETHAND);
	catch_signal(SIGTERM, (int)SA_RESETHAND);
	/* Under nohup it is ignored, and stays so. */
	if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
		catch_signal(SIGHUP, (int)SA_RESETHAND);
}

bool signals_ending(void)
{
	return ending;
}

void signals_catch_repaint(void)
{
	catch_signal(SIGWINCH, 0);
	catch_signal(SIGCONT, 0);
}

int64_t clock_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_SECOND + now.tv_nsec;
}

int signals_poll(struct pollfd *watched, nfds_t count, int64_t deadline)
{
	const int64_t now = clock_now(), left = deadline > now ? deadline - now : 0;
	const struct timespec timeout = { left / NS_PER_SECOND, left % NS_PER_SECOND };
	sigset_t all, usual;
	int ready = -1;

	/* Blocked, so that none slips in between the test and the wait. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &usual);
	if (!unseen)
		ready = ppoll(watched, count, deadline == NEVER ? NULL : &timeout, &usual);
	if (ready < 0)
		unseen = false;
	sigprocmask(SIG_SETMASK, &usual, NULL);
	return ready;
}
