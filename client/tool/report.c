#include "client/tool/report.h"

#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio_ext.h>

#include "protocol/utf8.h"

enum {
	REPORT_SIZE = PATH_MAX + PROBLEM_SIZE
};

PRINTF_LIKE(2, 0)
static void print_line(const char *prefix, const char *format, va_list arguments)
{
	char line[REPORT_SIZE], printable[REPORT_SIZE];
	const size_t used =
		min_size(snprintf(line, sizeof(line), "%s: ", prefix), sizeof(line) - 1);

	vsnprintf(line + used, sizeof(line) - used, format, arguments);
	fprintf(stderr, "%s\n", utf8_printable(span_of(line), printable, sizeof(printable)));
}

int report(enum exit_status status, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print_line(program_invocation_short_name, format, arguments);
	va_end(arguments);
	return status;
}

int report_at(enum exit_status status, const char *file, size_t line, const char *format, ...)
{
	char place[REPORT_SIZE];
	va_list arguments;

	snprintf(place, sizeof(place), "%s:%zu", file, line);
	va_start(arguments, format);
	print_line(place, format, arguments);
	va_end(arguments);
	return status;
}

int report_no_memory(void)
{
	return report(STATUS_FAILED, "out of memory");
}

int report_unless_written(FILE *file, const char *name)
{
	if (fflush(file) == 0 && !ferror(file))
		return STATUS_DONE;

	const int error = errno;
	__fpurge(file);
	clearerr(file);
	/* A reader such as head(1) leaves on purpose. */
	if (error == EPIPE)
		return STATUS_FAILED;
	return report(STATUS_FAILED, "cannot write %s: %s", name, strerror(error));
}
