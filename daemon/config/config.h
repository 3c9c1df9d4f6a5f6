/* The settings, from kn86d.conf and the command line. See kn86d.conf(5). */
#ifndef KN86_CONFIG_H
#define KN86_CONFIG_H

#include <stdbool.h>
#include <sys/types.h>

#include "daemon/base/log.h"
#include "daemon/font/font.h"

enum {
	CONFIG_PATH_SIZE = 1024
};

#define NO_USER ((uid_t)-1)

enum output_choice {
	OUTPUT_AUTO,
	OUTPUT_DRM,
	OUTPUT_MEMORY,
};

/* Plain data, with every "auto" resolved but the output's. An empty string means none. */
struct config {
	/* These need a restart. */
	char runtime_dir[CONFIG_PATH_SIZE];
	bool manual_clock;
	enum output_choice output;
	char card[CONFIG_PATH_SIZE];
	char connector[32];
	int width, height, refresh;
	enum pixel_format format;
	int vt;
	char coprocessor[CONFIG_PATH_SIZE];

	/* These follow a reload. */
	struct font font;
	enum kn86_phosphor phosphor;
	int max_fps;
	bool firmware_gives_focus;
	uid_t cipher_escape_user;
	char battery[CONFIG_PATH_SIZE]; /* the power supply's capacity file */
	int idle_seconds;
	bool blank_powers_off;
	enum log_level log_level;
};

/*
 * Reads the file and lays the flags over it. Logs each fault with its place and what is allowed,
 * and then returns false with the config untouched. May be called again, for a reload.
 */
struct options;
bool config_load(struct config *config, const struct options *options);
/* Keeps, in fresh, the running value of each setting that needs a restart, and logs those. */
void config_keep_fixed(struct config *fresh, const struct config *running);

#endif
