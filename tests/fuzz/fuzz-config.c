#include "daemon/config/file.h"
#include "daemon/config/system-keyboard.h"
#include "tests/fuzz/fuzz.h"

/* In place of the daemon's own, which would print millions of lines. */
void log_line(UNUSED enum log_level level, UNUSED const char *format, ...)
{
}

static void check_names(const struct keyboard_names *names)
{
	assert(memchr(names->model, 0, sizeof(names->model)));
	assert(memchr(names->layout, 0, sizeof(names->layout)));
	assert(memchr(names->variant, 0, sizeof(names->variant)));
	assert(memchr(names->options, 0, sizeof(names->options)));
}

/* Each input is read both as kn86d.conf and as /etc/default/keyboard. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	/* With these flags, no file or user that the input names is opened or looked up. */
	const struct options options = {
		.values = { [CONFIG_FONT] = "builtin", [CONFIG_CIPHER_ESCAPE_USER] = "none" },
	};
	struct config_draft draft = { 0 };
	const struct config *const config = &draft.config;

	if (config_file_parse(&draft, "folder/file", (struct span){ data, size }, &options)) {
		assert(config->max_fps >= 0 && config->max_fps <= KN86_FRAME_RATE);
		assert(!config->width ||
		       (config->width >= KN86_WIDTH && config->height >= KN86_HEIGHT));
		assert(!*config->card || strchr(config->card, '/'));
		assert(config->rotate == ROTATE_AUTO ||
		       (config->rotate >= 0 && config->rotate < 360 && config->rotate % 90 == 0));
		assert(!config->psg_clock || config->psg_clock >= 100000);
	}
	check_names(&config->keyboard.own);

	system_keyboard_parse(&draft.config.keyboard.system, "file", (struct span){ data, size });
	check_names(&config->keyboard.system);
	assert(!strpbrk(config->keyboard.system.layout, "$`\\\n"));
	return 0;
}
