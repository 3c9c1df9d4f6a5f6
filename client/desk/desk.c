#include "client/desk/desk.h"

#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "client/desk/descendants.h"
#include "client/tool/signals.h"

enum {
	GRACE_MS = 2000,
	SHORT_GRACE_MS = 200,
	KILL_ROUNDS = 25,
	NO_LIMIT = -1,
};

static int64_t now_ms(void)
{
	return clock_now() / NS_PER_MS;
}

static void take_signals(struct desk *desk)
{
	struct child *const children[] = { &desk->daemon, &desk->command, &desk->viewer };
	struct signalfd_siginfo info;
	int waited;

	while (read(desk->signals, &info, sizeof(info)) > 0) {
		if (info.ssi_signo != SIGCHLD && !desk->ending_signal)
			desk->ending_signal = (int)info.ssi_signo;
	}
	for (pid_t pid; (pid = waitpid(-1, &waited, WNOHANG)) > 0;) {
		for (size_t i = 0; i < ARRAY_LENGTH(children); i++) {
			if (children[i]->pid == pid)
				*children[i] = (struct child){ .waited = waited };
		}
	}
}

/* False once the deadline has passed. */
static bool await_change(struct desk *desk, int64_t deadline)
{
	struct pollfd watched[] = {
		{ .fd = desk->signals, .events = POLLIN },
		{ .fd = desk->folder.notify, .events = POLLIN },
		{ .fd = desk->view.held_reader, .events = POLLIN },
	};
	const int64_t left = deadline == NO_LIMIT ? NO_LIMIT : deadline - now_ms();

	if (deadline != NO_LIMIT && left <= 0)
		return false;
	poll(watched, ARRAY_LENGTH(watched), (int)left);
	if (watched[0].revents)
		take_signals(desk);
	if (watched[1].revents)
		folder_read_notification(&desk->folder);
	if (watched[2].revents)
		view_hold_output(&desk->view);
	return true;
}

void desk_await_change(struct desk *desk)
{
	await_change(desk, NO_LIMIT);
}

/* Returns whether all have gone in time. */
static bool send_and_await(struct desk *desk, int number, pid_t spared, int milliseconds)
{
	const int64_t deadline = now_ms() + milliseconds;
	int left = descendants_signal(number, spared);

	while (left > 0 && await_change(desk, deadline))
		left = descendants_signal(0, spared);
	return left == 0;
}

static void end_all_but(struct desk *desk, pid_t spared)
{
	/* An interactive shell heeds only the second. */
	if (send_and_await(desk, SIGTERM, spared, GRACE_MS) ||
	    send_and_await(desk, SIGHUP, spared, SHORT_GRACE_MS))
		return;
	/* One may be born during a round. */
	for (int round = 0; round < KILL_ROUNDS; round++) {
		if (send_and_await(desk, SIGKILL, spared, SHORT_GRACE_MS))
			return;
	}
}

/* The daemon goes last, so that its clients can take their leave of it. */
void desk_end_processes(struct desk *desk)
{
	const int64_t deadline = now_ms() + GRACE_MS;

	while (desk->ending_signal == SIGINT && desk->command.pid && await_change(desk, deadline))
		continue;
	end_all_but(desk, desk->daemon.pid);
	end_all_but(desk, 0);
}
