#include "daemon/config/keys.h"

#include <ctype.h>

/* clang-format off */
#define START(field) offsetof(struct config, field)
#define END(field) (START(field) + sizeof(((struct config *)NULL)->field))
#define FIXED(first, last) { START(first), END(last) - START(first) }

/* Keywords stand in the order of the enum, or of false and true, that they are stored as. */
const struct config_key_info config_keys[CONFIG_KEYS] = {
	[CONFIG_RUNTIME_DIR] = { "runtime_dir", "auto", .words = { "auto" }, .other = "DIR",
		.flag = "runtime-dir", .help = "where the sockets go",
		.fixed = FIXED(runtime_dir, runtime_dir) },
	[CONFIG_CLOCK] = { "clock", "real", .words = { "real", "manual" },
		.flag = "clock", .help = "manual: time moves only by kn86ctl tick",
		.fixed = FIXED(manual_clock, manual_clock) },
	[CONFIG_OUTPUT] = { "output", "auto", .words = { "auto", "drm", "memory" },
		.other = "drm:DEVICE",
		.flag = "output", .help = "where frames go",
		.fixed = FIXED(output, output) },
	[CONFIG_CARD] = { "card", "auto", .words = { "auto" },
		.other = "a device such as /dev/dri/card1",
		.fixed = FIXED(card, card) },
	[CONFIG_CONNECTOR] = { "connector", "auto", .words = { "auto" },
		.other = "a name such as HDMI-A-1",
		.fixed = FIXED(connector, connector) },
	[CONFIG_MODE] = { "mode", "auto", .words = { "auto" },
		.other = "a mode such as 1024x600 or 1024x600@60",
		.fixed = FIXED(width, refresh) },
	[CONFIG_FORMAT] = { "format", "xrgb8888", .words = { "xrgb8888", "rgb565" },
		.fixed = FIXED(format, format) },
	[CONFIG_ROTATE] = { "rotate", "auto", .words = { "auto", "0", "90", "180", "270" },
		.fixed = FIXED(rotate, rotate) },
	[CONFIG_VT] = { "vt", "auto", .words = { "auto" }, .other = "a number from 1 to 63",
		.flag = "vt", .help = "the virtual terminal to own, or to restore",
		.fixed = FIXED(vt, vt) },
	[CONFIG_COPROCESSOR] = { "coprocessor", "auto", .words = { "auto", "none" },
		.other = "DEVICE",
		.flag = "coprocessor", .help = "the serial port of the Pico",
		.fixed = FIXED(coprocessor, coprocessor_optional) },
	[CONFIG_FONT] = { "font", "builtin", .words = { "builtin" }, .other = "FILE",
		.flag = "font", .help = "a raw ROM, or an 8x8 PSF font", .looks_up = true },
	[CONFIG_PHOSPHOR] = { "phosphor", "amber", .words = { "amber", "white", "green" },
		.flag = "phosphor", .help = "the colour of the panel" },
	[CONFIG_MAX_FPS] = { "max_fps", "60", .other = "a number from 1 to 60" },
	[CONFIG_FOCUS] = { "focus", "auto", .words = { "auto", "firmware" } },
	[CONFIG_CIPHER_ESCAPE_USER] = { "cipher_escape_user", "none", .words = { "none" },
		.other = "USER",
		.flag = "cipher-escape-user", .looks_up = true,
		.help = "the name or uid that has cipher-main-grid-escape" },
	[CONFIG_BATTERY] = { "battery", "none", .words = { "none" },
		.other = "SUPPLY",
		.flag = "battery", .help = "the name or path of a power supply to show" },
	[CONFIG_IDLE_SECONDS] = { "idle_seconds", "0", .other = "a number from 0 to 86400" },
	[CONFIG_BLANK_METHOD] = { "blank_method", "dpms", .words = { "black", "dpms" } },
	[CONFIG_KEYBOARD_LAYOUT] = { "keyboard_layout", "auto", .words = { "auto" },
		.other = "a layout such as de" },
	[CONFIG_KEYBOARD_VARIANT] = { "keyboard_variant", "auto", .words = { "auto", "none" },
		.other = "a variant such as dvorak" },
	[CONFIG_KEYBOARD_OPTIONS] = { "keyboard_options", "auto", .words = { "auto", "none" },
		.other = "options such as ctrl:nocaps" },
	[CONFIG_PSG_CLOCK] = { "psg_clock", "2000000",
		.other = "a number of hertz from 100000 to 16000000" },
	[CONFIG_LOG_LEVEL] = { "log_level", "info",
		.words = { "error", "warning", "info", "debug" } },
};
/* clang-format on */

static bool is_spelling_of(const char *typed, const char *name)
{
	for (; *name; typed++, name++) {
		if ((*typed == '-' ? '_' : tolower((unsigned char)*typed)) != *name)
			return false;
	}
	return *typed == '\0';
}

int config_key_find(const char *name)
{
	for (int key = 0; key < CONFIG_KEYS; key++) {
		if (is_spelling_of(name, config_keys[key].name))
			return key;
	}
	return -1;
}
