#include "daemon/coproc/tty.h"

#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>

#include "protocol/uart.h"

enum {
	LINE_SIZE = 256,
	TTY_FIELD = 5, /* in /proc/PID/stat, counting from the end of the process's name */
};

static bool read_first_line(const char *path, char line[LINE_SIZE])
{
	FILE *const file = fopen(path, "re");

	if (!file)
		return false;

	const bool found = fgets(line, LINE_SIZE, file);

	fclose(file);
	return found;
}

bool tty_is_console(const char *path)
{
	char line[LINE_SIZE];
	char *rest = line;

	if (!read_first_line("/sys/class/tty/console/active", line))
		return false;
	for (const char *name; (name = strsep(&rest, " \n"));)
		if (strcmp(name, strrchr(path, '/') + 1) == 0)
			return true;
	return false;
}

static bool is_terminal_of(const char *stat_path, dev_t device)
{
	char line[LINE_SIZE];
	const char *field = read_first_line(stat_path, line) ? strrchr(line, ')') : NULL;

	for (int i = 0; field && i < TTY_FIELD; i++)
		field = strchr(field + 1, ' ');
	return field && (unsigned int)strtol(field, NULL, 10) == device;
}

bool tty_has_session(dev_t device)
{
	glob_t processes;
	bool found = false;

	if (glob("/proc/[0-9]*/stat", GLOB_NOSORT, NULL, &processes) != 0)
		return false;
	for (size_t i = 0; i < processes.gl_pathc && !found; i++)
		found = is_terminal_of(processes.gl_pathv[i], device);
	globfree(&processes);
	return found;
}

bool tty_is_mini_uart(dev_t device)
{
	char name[LINE_SIZE];
	char path[PATH_MAX];

	snprintf(name, sizeof(name), "/sys/dev/char/%u:%u", major(device), minor(device));
	return realpath(name, path) && uart_is_mini(path);
}
