/* One line to standard error for each call, with a priority when that is the journal. */
#ifndef KN86_LOG_H
#define KN86_LOG_H

#include "protocol/util.h"

/* The values are syslog's. */
enum log_level {
	LEVEL_ERROR = 3,
	LEVEL_WARNING = 4,
	LEVEL_INFO = 6,
	LEVEL_DEBUG = 7,
};

void log_set_level(enum log_level level);
/* From now on, a line that standard error will not take at once is counted, and lost. */
void log_stop_waiting(void);
int64_t log_lines_lost(void);
/* Control characters in the result are replaced, so any text is safe as an argument. */
void log_line(enum log_level level, const char *format, ...) PRINTF_LIKE(2, 3);

#define log_error(...) log_line(LEVEL_ERROR, __VA_ARGS__)
#define log_warning(...) log_line(LEVEL_WARNING, __VA_ARGS__)
#define log_info(...) log_line(LEVEL_INFO, __VA_ARGS__)
#define log_debug(...) log_line(LEVEL_DEBUG, __VA_ARGS__)

#endif
