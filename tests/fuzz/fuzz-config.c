#include "daemon/config/file.h"
#include "tests/fuzz/fuzz.h"

/* In place of the daemon's own, which would print millions of lines. */
void log_line(UNUSED enum log_level level, UNUSED const char *format, ...)
{
}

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
	}
	return 0;
}
