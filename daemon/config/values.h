/* What the value of each key means. */
#ifndef KN86_CONFIG_VALUES_H
#define KN86_CONFIG_VALUES_H

#include "daemon/config/keys.h"

/* The settings while they are being gathered. */
struct config_draft {
	struct config config;
	char output_card[CONFIG_PATH_SIZE]; /* from drm:DEVICE, which outranks the card key */
	struct span folder;		    /* what goes before a relative path */
	char error[CONFIG_PATH_SIZE];
};

/* On failure the draft's error says why, and what is allowed. */
bool config_set(struct config_draft *draft, enum config_key key, const char *value);
/* The same, but logs the failure. */
bool config_set_from_flag(struct config_draft *draft, enum config_key key, const char *value);

#endif
