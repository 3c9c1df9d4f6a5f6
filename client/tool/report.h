/* What a program says when something is wrong, and how it ends. */
#ifndef KN86_REPORT_H
#define KN86_REPORT_H

#include <stdio.h>

#include "protocol/util.h"

enum exit_status {
	STATUS_DONE,
	STATUS_FAILED, /* or refused */
	STATUS_USAGE,  /* or bad syntax */
};

enum {
	PROBLEM_SIZE = 512
};

/* Each prints one line on standard error, made printable, and returns the status. */
int report(enum exit_status status, const char *format, ...) PRINTF_LIKE(2, 3);
int report_at(enum exit_status status, const char *file, size_t line, const char *format, ...)
	PRINTF_LIKE(4, 5);
int report_no_memory(void);
/* Flushes, and reports a write that has failed since the last call. */
int report_unless_written(FILE *file, const char *name);

#endif
