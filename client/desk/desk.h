/* What a running desk consists of, and how to wait on it. */
#ifndef KN86_DESK_H
#define KN86_DESK_H

#include "client/desk/folder.h"
#include "client/desk/view.h"

struct desk {
	struct folder folder;
	struct view view;
	struct child daemon, command, viewer;
	int signals; /* a signalfd */
	int ending_signal;
	char fault[2 * PATH_MAX]; /* told once the terminal is ours again */
};

/* Waits for a signal, a child's end, a notification or held output, and takes note of it. */
void desk_await_change(struct desk *desk);
/* Ends all that came of the three children, gently at first. */
void desk_end_processes(struct desk *desk);

#endif
