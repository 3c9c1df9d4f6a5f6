/* The command line. See kn86d(8). */
#ifndef KN86_OPTIONS_H
#define KN86_OPTIONS_H

#include "daemon/config/keys.h"

/* The strings are those of argv, and NULL where no flag gave one. */
struct options {
	const char *config_path;
	const char *values[CONFIG_KEYS];
	bool check_config;
	bool restore_console;
};

/* Returns -1 to go on, or else the exit status: 0 after --help or --version, 2 for bad usage. */
int options_parse(struct options *options, int argc, char **argv);

#endif
