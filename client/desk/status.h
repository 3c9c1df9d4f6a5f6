/* The exit statuses that are not the command's own. They follow env(1) and the shell. */
#ifndef KN86_DESK_STATUS_H
#define KN86_DESK_STATUS_H

#include <sys/wait.h>

enum {
	GO_ON = -1,
	STATUS_USAGE = 2,
	STATUS_DESK_FAILED = 125,
	STATUS_CANNOT_RUN = 126,
	STATUS_NOT_FOUND = 127,
	STATUS_SIGNALLED = 128, /* plus the signal */
};

static inline int status_of(int waited)
{
	return WIFSIGNALED(waited) ? STATUS_SIGNALLED + WTERMSIG(waited) : WEXITSTATUS(waited);
}

#endif
