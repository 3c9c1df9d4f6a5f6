/* Lays the sources of settings over one another: defaults, file, environment, flags. */
#include "daemon/config/config.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/config/file.h"
#include "daemon/config/read.h"
#include "daemon/config/system-keyboard.h"

#define SYSTEM_RUNTIME_DIR "/run/kn86d"

static bool apply_file(struct config_draft *draft, const struct options *options)
{
	const char *const path = options->config_path ? options->config_path : CONFIG_DEFAULT_PATH;
	struct buffer contents = { 0 };

	if (!options->config_path && access(path, F_OK) < 0 && errno == ENOENT)
		return true;

	const char *const fault = read_small_file(path, &contents);
	if (fault)
		log_error("cannot read %s: %s", path, fault);

	const bool good = !fault && config_file_parse(draft, path, buffer_span(&contents), options);
	buffer_free(&contents);
	return good;
}

/* Does nothing when the variable is unset or empty. */
static bool set_runtime_dir(struct config *config, const char *variable, const char *suffix)
{
	const char *const value = getenv(variable);
	char path[sizeof(config->runtime_dir)] = "";

	if (!value || !*value)
		return true;
	if (snprintf(path, sizeof(path), "%s%s", value, suffix) >= (int)sizeof(path)) {
		log_error("%s is too long", variable);
		return false;
	}
	memcpy(config->runtime_dir, path, sizeof(path));
	return true;
}

/*
 * INVOCATION_ID alone does not mark a system service, since a desktop's terminals inherit one from
 * the user's own systemd. Those have an XDG_RUNTIME_DIR as well, and a system service has none.
 */
static bool choose_runtime_dir(struct config *config, const struct options *options)
{
	const bool root = geteuid() == 0;

	if (!root && !set_runtime_dir(config, "XDG_RUNTIME_DIR", "/kn86d"))
		return false;
	if (config->runtime_dir[0])
		return true;
	if (root || getenv("INVOCATION_ID") || options->check_config || options->restore_console) {
		memcpy(config->runtime_dir, SYSTEM_RUNTIME_DIR, sizeof(SYSTEM_RUNTIME_DIR));
		return true;
	}
	log_error("nowhere to put the sockets, since XDG_RUNTIME_DIR is not set: "
		  "set KN86_RUNTIME_DIR to a folder of your own");
	return false;
}

bool config_load(struct config *config, const struct options *options)
{
	struct config_draft draft = { 0 };
	bool good = true;

	for (int key = 0; key < CONFIG_KEYS; key++)
		good &= config_set(&draft, key, config_keys[key].fallback);
	system_keyboard_load(&draft.config.keyboard.system);
	good &= apply_file(&draft, options);
	good &= set_runtime_dir(&draft.config, "KN86_RUNTIME_DIR", "");
	for (int key = 0; key < CONFIG_KEYS; key++) {
		if (options->values[key])
			good &= config_set_from_flag(&draft, key, options->values[key]);
	}
	if (draft.output_card[0])
		memcpy(draft.config.card, draft.output_card, sizeof(draft.config.card));
	if (!draft.config.runtime_dir[0])
		good &= choose_runtime_dir(&draft.config, options);

	if (good)
		*config = draft.config;
	else if (options->restore_console)
		config->vt = draft.config.vt;
	return good;
}

void config_keep_fixed(struct config *fresh, const struct config *running)
{
	for (const struct config_key_info *key = config_keys; key < config_keys + CONFIG_KEYS;
	     key++) {
		char *const wanted = (char *)fresh + key->fixed.offset;
		const char *const kept = (const char *)running + key->fixed.offset;

		if (memcmp(wanted, kept, key->fixed.size) != 0) {
			log_warning("the change to %s needs a restart", key->name);
			memcpy(wanted, kept, key->fixed.size);
		}
	}
}
