#include "client/desk/keeper.h"

#include <err.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "client/desk/descendants.h"
#include "client/desk/desk.h"
#include "client/desk/siblings.h"
#include "client/desk/status.h"

PRINTF_LIKE(3, 4) static int fail(struct desk *desk, int status, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(desk->fault, sizeof(desk->fault), format, arguments);
	va_end(arguments);
	return status;
}

static int fail_by_end_of(struct desk *desk, const char *name, const struct child *child)
{
	if (WIFSIGNALED(child->waited))
		return fail(desk, STATUS_DESK_FAILED, "%s has died: %s", name,
			    strsignal(WTERMSIG(child->waited)));
	return fail(desk, STATUS_DESK_FAILED, "%s has ended, with status %d", name,
		    WEXITSTATUS(child->waited));
}

static int start_daemon(struct desk *desk, const struct options *options)
{
	char program[PATH_MAX];

	if (!siblings_find("kn86d", program))
		return fail(desk, STATUS_DESK_FAILED, "there is no kn86d beside it, or in PATH");

	const char **const words = options_for_daemon(options, program, desk->folder.config);
	struct child_setup setup = { .words = words, .detached = true };
	int error = ENOMEM;

	/* What systemd told a service that runs us is not for this daemon. */
	unsetenv("RUNTIME_DIRECTORY");
	view_divert(&desk->view, &setup);
	if (words && setenv("NOTIFY_SOCKET", desk->folder.notify_address.sun_path, true) == 0)
		error = child_start(&desk->daemon, &setup);
	unsetenv("NOTIFY_SOCKET");
	free(words);
	if (error)
		return fail(desk, STATUS_DESK_FAILED, "cannot run %s: %s", program,
			    strerror(error));

	while (desk->daemon.pid && desk->folder.notify >= 0 && !desk->ending_signal)
		desk_await_change(desk);
	if (desk->ending_signal)
		return STATUS_SIGNALLED + desk->ending_signal;
	if (desk->daemon.pid)
		return GO_ON;
	if (status_of(desk->daemon.waited) == STATUS_USAGE)
		return STATUS_USAGE;
	return fail_by_end_of(desk, "kn86d", &desk->daemon);
}

static int start_command_and_viewer(struct desk *desk, char *const *command)
{
	struct child_setup setup = { .words = (const char *const *)command };
	int error;

	view_divert(&desk->view, &setup);
	if ((error = child_start(&desk->command, &setup)))
		return fail(desk, error == ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_RUN,
			    "cannot run %s: %s", command[0], strerror(error));
	if ((error = view_start(&desk->view, &desk->viewer)))
		return fail(desk, STATUS_DESK_FAILED, "cannot run %s: %s", desk->view.program,
			    strerror(error));
	/* Out of the job, we outlive even a SIGKILL to all of it. */
	setpgid(0, 0);
	return GO_ON;
}

static int await_ending(struct desk *desk)
{
	for (;; desk_await_change(desk)) {
		if (desk->ending_signal)
			return STATUS_SIGNALLED + desk->ending_signal;
		if (!desk->daemon.pid)
			return fail_by_end_of(desk, "kn86d", &desk->daemon);
		if (!desk->command.pid)
			return status_of(desk->command.waited);
		if (desk->view.kind != VIEW_NONE && !desk->viewer.pid)
			return desk->viewer.waited == 0
				       ? EXIT_SUCCESS
				       : fail_by_end_of(desk, desk->view.name, &desk->viewer);
	}
}

static int end(struct desk *desk, int status)
{
	desk_end_processes(desk);
	if (desk->daemon.waited != 0 && status != STATUS_USAGE && !desk->ending_signal)
		status = fail_by_end_of(desk, "kn86d", &desk->daemon);
	folder_remove(&desk->folder);
	view_close(&desk->view);
	if (desk->fault[0])
		warnx("%s", desk->fault);
	return status;
}

static int serve(struct desk *desk, const struct options *options)
{
	int status;

	if (!folder_make(&desk->folder))
		return STATUS_DESK_FAILED;
	if (setenv("KN86_RUNTIME_DIR", desk->folder.path, true) < 0 || !siblings_add_to_path())
		return fail(desk, STATUS_DESK_FAILED, "out of memory");
	if (!options->headless)
		view_choose(&desk->view, desk->folder.path);
	if ((status = start_daemon(desk, options)) != GO_ON ||
	    (status = start_command_and_viewer(desk, options->command)) != GO_ON)
		return status;
	return await_ending(desk);
}

int keeper_run(const struct options *options, const sigset_t *signals)
{
	struct desk desk = {
		.view = NO_VIEW,
		.signals = signalfd(-1, signals, SFD_CLOEXEC | SFD_NONBLOCK),
	};

	if (desk.signals < 0) {
		warn("cannot watch for signals");
		return STATUS_DESK_FAILED;
	}
	return descendants_adopt() ? end(&desk, serve(&desk, options)) : STATUS_DESK_FAILED;
}
