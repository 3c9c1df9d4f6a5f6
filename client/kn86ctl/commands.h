/* kn86ctl's commands. Each returns its exit status. */
#ifndef KN86_COMMANDS_H
#define KN86_COMMANDS_H

#include "protocol/message.h"

struct options {
	const char *runtime_dir, *name;
	const char *operand; /* NULL if none was given */
	enum panel panel;
	uint32_t id;
	bool json, firmware, hold, events;
};

int status_run(const struct options *options);
int stats_run(const struct options *options);
int clients_run(const struct options *options);
int dump_run(const struct options *options);
int screenshot_run(const struct options *options);
int draw_run(const struct options *options);

#endif
