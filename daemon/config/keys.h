/* The one table of settings, which the file, the flags and --help all read. */
#ifndef KN86_CONFIG_KEYS_H
#define KN86_CONFIG_KEYS_H

#include "daemon/config/config.h"

#define CONFIG_DEFAULT_PATH SYSCONFDIR "/kn86d.conf"

enum config_key {
	CONFIG_RUNTIME_DIR,
	CONFIG_CLOCK,
	CONFIG_OUTPUT,
	CONFIG_CARD,
	CONFIG_CONNECTOR,
	CONFIG_MODE,
	CONFIG_FORMAT,
	CONFIG_ROTATE,
	CONFIG_VT,
	CONFIG_COPROCESSOR,
	CONFIG_FONT,
	CONFIG_PHOSPHOR,
	CONFIG_MAX_FPS,
	CONFIG_FOCUS,
	CONFIG_CIPHER_ESCAPE_USER,
	CONFIG_BATTERY,
	CONFIG_IDLE_SECONDS,
	CONFIG_BLANK_METHOD,
	CONFIG_KEYBOARD_LAYOUT,
	CONFIG_KEYBOARD_VARIANT,
	CONFIG_KEYBOARD_OPTIONS,
	CONFIG_PSG_CLOCK,
	CONFIG_LOG_LEVEL,
	CONFIG_KEYS
};

struct config_key_info {
	const char *name;
	const char *fallback;
	const char *words[6]; /* the keywords that it takes, then NULL */
	const char *other;    /* what else it takes, or NULL */
	const char *flag, *help;
	bool looks_up; /* whether a value is good depends on a file or a user */
	struct {
		size_t offset, size; /* in struct config; no size if it follows a reload */
	} fixed;
};

extern const struct config_key_info config_keys[CONFIG_KEYS];

/* Returns the key, or -1. Case does not matter, and '-' is '_'. */
int config_key_find(const char *name);

#endif
