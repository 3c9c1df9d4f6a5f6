/* What settings mean. The messages, and reloading, are tested on the daemon itself. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "daemon/config/options.h"
#include "tests/unit/unit.h"

enum {
	NOBODY = 65534
};

static void clear_environment(void)
{
	unsetenv("KN86_RUNTIME_DIR");
	unsetenv("INVOCATION_ID");
	setenv("XDG_RUNTIME_DIR", "/xdg", true);
	setenv("KN86_KEYBOARD_FILE", "/dev/null", true);
}

static bool load_text(struct config *config, const char *text, struct options options)
{
	const int fd = memfd_create("kn86d.conf", 0);
	char path[32];

	ck_assert_int_eq(write(fd, text, strlen(text)), (ssize_t)strlen(text));
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	options.config_path = path;
	const bool good = config_load(config, &options);
	close(fd);
	return good;
}

static struct config loaded_with(const char *text, struct options options)
{
	struct config config;

	ck_assert(load_text(&config, text, options));
	return config;
}

static struct config loaded(const char *text)
{
	return loaded_with(text, (struct options){ 0 });
}

/* Loads the kept sample by a relative path, and so from the top of the source. */
static struct config loaded_sample(void)
{
	const struct options options = { .config_path = "tests/compat/v1/kn86d.conf" };
	const char *const source = getenv("KN86_SOURCE");
	struct config config;

	ck_assert_int_eq(chdir(source ? source : ".."), 0);
	ck_assert(config_load(&config, &options));
	return config;
}

START_TEST(an_empty_file_gives_the_defaults)
{
	const struct config config = loaded("");

	ck_assert(!config.manual_clock && !config.firmware_gives_focus && config.blank_powers_off);
	ck_assert(!*config.card && !*config.connector && !*config.battery);
	ck_assert(!config.width && !config.height && !config.vt && !config.idle_seconds);
	ck_assert_int_eq(config.output, OUTPUT_AUTO);
	ck_assert_int_eq(config.format, PIXEL_XRGB8888);
	ck_assert_int_eq(config.phosphor, KN86_PHOSPHOR_AMBER);
	ck_assert_int_eq(config.max_fps, 60);
	ck_assert_uint_eq(config.cipher_escape_user, NO_USER);
	ck_assert_int_eq(config.log_level, LEVEL_INFO);
	ck_assert_str_eq(config.coprocessor, "/dev/serial0");
	ck_assert(config.coprocessor_optional);
	ck_assert_int_eq(config.rotate, ROTATE_AUTO);
	ck_assert_int_eq(config.psg_clock, 2000000);
	ck_assert(!*config.keyboard.own.layout && !*config.keyboard.system.layout);
	ck_assert(memcmp(&config.font, &builtin_font, sizeof(builtin_font)) == 0);
}
END_TEST

START_TEST(the_file_of_version_1_means_the_same)
{
	const struct config config = loaded_sample();

	ck_assert(config.manual_clock && config.firmware_gives_focus && !config.blank_powers_off);
	ck_assert_str_eq(config.runtime_dir, "/run/deck");
	ck_assert_int_eq(config.output, OUTPUT_DRM);
	ck_assert_str_eq(config.card, "/dev/dri/card1");
	ck_assert_str_eq(config.connector, "HDMI-A-1");
	ck_assert(config.width == 1024 && config.height == 600 && config.refresh == 50);
	ck_assert_int_eq(config.format, PIXEL_RGB565);
	ck_assert_int_eq(config.vt, 7);
	ck_assert_int_eq(config.phosphor, KN86_PHOSPHOR_GREEN);
	ck_assert_int_eq(config.max_fps, 30);
	ck_assert_str_eq(config.coprocessor, "tests/compat/v1/ports/pico #1");
	ck_assert(!config.coprocessor_optional);
	ck_assert_uint_eq(config.cipher_escape_user, 1986);
	ck_assert_str_eq(config.battery, "/sys/class/power_supply/BAT0/capacity");
	ck_assert_int_eq(config.idle_seconds, 120);
	ck_assert_int_eq(config.log_level, LEVEL_DEBUG);
}
END_TEST

static const struct {
	const char *text, *card;
} cards[] = {
	{ "card=/a", "/a" },
	{ "vt = 1\n \t CARD\t=\t/a B \t\n", "/a B" },
	{ "card = /a#b;c=d:e ; why", "/a#b;c=d:e" },
	{ "card = \"/a ; b \" # why", "/a ; b " },
	{ "card = /it's", "/it's" },
	{ "\u00a0card\u00a0=\u00a0/a\u00a0", "/a" },
	{ "card = “/a b”", "/a b" },
	{ "[a] # why\ncard = /a\ncard = # the default", "" },
	{ "card = /a\ncard = AUTO", "" },
	{ "output = DRM:/b\ncard = /a", "/b" },
	{ "card = /a\noutput = drm:/b\noutput = drm", "/a" },
};

START_TEST(a_value_is_found_in_its_line)
{
	const struct config config = loaded(cards[_i].text);

	ck_assert_str_eq(config.card, cards[_i].card);
}
END_TEST

START_TEST(a_mode_may_be_that_of_a_panel_on_its_side)
{
	const struct config config = loaded("mode = 600x960");

	ck_assert_int_eq(config.width, 600);
	ck_assert_int_eq(config.height, 960);
}
END_TEST

START_TEST(long_lines_are_read_whole)
{
	char text[4 * CONFIG_PATH_SIZE];
	struct config config;

	snprintf(text, sizeof(text), "#%01000d\n[%0300d]\ncard%300s= /%0*d", 0, 0, "",
		 CONFIG_PATH_SIZE - 2, 0);
	config = loaded(text);
	ck_assert_str_eq(config.card, strchr(text, '/'));
	snprintf(text, sizeof(text), "card = /%0*d", CONFIG_PATH_SIZE - 1, 0);
	ck_assert(!load_text(&config, text, (struct options){ 0 }));
}
END_TEST

static const char *const bad_lines[] = {
	"max_fps = 0",
	"max_fps = 61",
	"max_fps = -1",
	"max_fps = 30.5",
	"max_fps = 3 0",
	"vt = 64",
	"vt = 4294967297",
	"idle_seconds = 86401",
	"rotate = 45",
	"rotate = -90",
	"rotate = 360",
	"psg_clock = 2",
	"psg_clock = 2 MHz",
	"psg_clock = 16000001",
	"mode = 1024",
	"mode = 1024x",
	"mode = 959x600",
	"mode = 600x959",
	"mode = 1024x600@",
	"mode = 1024x600i",
	"output = drm:",
	"output = /dev/x",
	"card = \"/a",
	"card = '/a' b",
	"card",
	"= 1",
	"[a",
	"[a] vt = 1",
	"vt ; why = 1",
	"font = /",
	"cipher_escape_user = -1",
	"cipher_escape_user = 4294967295",
};

START_TEST(a_bad_line_changes_nothing)
{
	struct config config = loaded("phosphor = white");
	char text[64];

	snprintf(text, sizeof(text), "phosphor = green\n%s\n", bad_lines[_i]);
	ck_assert_msg(!load_text(&config, text, (struct options){ 0 }), "%s", bad_lines[_i]);
	ck_assert_int_eq(config.phosphor, KN86_PHOSPHOR_WHITE);
}
END_TEST

static const struct {
	const char *text, *file;
} batteries[] = {
	{ "battery = /absent/BAT1", "/absent/BAT1/capacity" },
	{ "battery = /absent/BAT1/capacity", "/absent/BAT1/capacity" },
	{ "battery = /proc", "/proc/capacity" },
	{ "battery = /proc/version", "/proc/version" },
};

START_TEST(a_battery_is_a_folder_or_a_file)
{
	const struct config config = loaded(batteries[_i].text);

	ck_assert_str_eq(config.battery, batteries[_i].file);
}
END_TEST

static const int turns[] = { 0, 90, 180, 270 };

START_TEST(a_turn_is_in_degrees_and_needs_a_restart)
{
	const struct config running = loaded("");
	char text[64];

	snprintf(text, sizeof(text), "rotate = %d\npsg_clock = 1789773", turns[_i]);

	struct config fresh = loaded(text);
	ck_assert_int_eq(fresh.rotate, turns[_i]);
	config_keep_fixed(&fresh, &running);
	ck_assert_int_eq(fresh.rotate, ROTATE_AUTO);
	ck_assert_int_eq(fresh.psg_clock, 1789773);
}
END_TEST

START_TEST(flags_override_the_file)
{
	const struct config config = loaded_with(
		"output = drm:/a\nfont = /absent\ncipher_escape_user = 5\nmode = 1280 X 720",
		(struct options){ .values = { [CONFIG_OUTPUT] = "memory",
					      [CONFIG_FONT] = "builtin",
					      [CONFIG_COPROCESSOR] = "relative",
					      [CONFIG_CIPHER_ESCAPE_USER] = "root" } });

	ck_assert(config.output == OUTPUT_MEMORY && !*config.card);
	ck_assert_uint_eq(config.cipher_escape_user, 0);
	ck_assert_str_eq(config.coprocessor, "relative");
	ck_assert(config.width == 1280 && config.height == 720);
}
END_TEST

START_TEST(a_bad_file_does_not_hide_the_console_to_restore)
{
	const struct options options = { .restore_console = true, .values[CONFIG_VT] = "7" };
	struct config config = { 0 };

	ck_assert(!load_text(&config, "vt = 2\nnonsense", options));
	ck_assert_int_eq(config.vt, 7);
}
END_TEST

static void assert_runtime_dir(const char *text, const char *flag, const char *wanted)
{
	const struct config config =
		loaded_with(text, (struct options){ .values[CONFIG_RUNTIME_DIR] = flag });

	ck_assert_str_eq(config.runtime_dir, wanted);
}

START_TEST(the_runtime_folder_is_the_flag_then_the_variable_then_the_key)
{
	setenv("KN86_RUNTIME_DIR", "/variable", true);
	assert_runtime_dir("runtime_dir = /key", "/flag", "/flag");
	assert_runtime_dir("runtime_dir = /key", NULL, "/variable");
	setenv("KN86_RUNTIME_DIR", "", true);
	assert_runtime_dir("runtime_dir = /key", NULL, "/key");
}
END_TEST

/* Stands in for libc's, so that anyone who runs the tests sees what root and others get. */
static uid_t effective_user = NOBODY;

uid_t geteuid(void)
{
	return effective_user;
}

START_TEST(the_default_runtime_folder_depends_on_who_runs_it)
{
	struct config config;

	setenv("INVOCATION_ID", "1", true);
	assert_runtime_dir("", NULL, "/xdg/kn86d");
	unsetenv("XDG_RUNTIME_DIR");
	assert_runtime_dir("", NULL, "/run/kn86d");
	unsetenv("INVOCATION_ID");
	ck_assert(!load_text(&config, "", (struct options){ 0 }));
	ck_assert(load_text(&config, "", (struct options){ .check_config = true }));

	clear_environment();
	effective_user = 0;
	assert_runtime_dir("", NULL, "/run/kn86d");
}
END_TEST

START_TEST(a_reload_keeps_all_that_needs_a_restart)
{
	const struct config running = loaded("");
	struct config fresh = loaded_sample();

	config_keep_fixed(&fresh, &running);
	ck_assert_mem_eq(&fresh, &running, offsetof(struct config, font));
	ck_assert(fresh.phosphor == KN86_PHOSPHOR_GREEN && fresh.max_fps == 30);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, clear_environment, NULL);
	tcase_add_test(tests, an_empty_file_gives_the_defaults);
	tcase_add_test(tests, the_file_of_version_1_means_the_same);
	add_table_test(tests, a_value_is_found_in_its_line, cards);
	tcase_add_test(tests, a_mode_may_be_that_of_a_panel_on_its_side);
	tcase_add_test(tests, long_lines_are_read_whole);
	add_table_test(tests, a_bad_line_changes_nothing, bad_lines);
	add_table_test(tests, a_battery_is_a_folder_or_a_file, batteries);
	add_table_test(tests, a_turn_is_in_degrees_and_needs_a_restart, turns);
	tcase_add_test(tests, flags_override_the_file);
	tcase_add_test(tests, a_bad_file_does_not_hide_the_console_to_restore);
	tcase_add_test(tests, the_runtime_folder_is_the_flag_then_the_variable_then_the_key);
	tcase_add_test(tests, the_default_runtime_folder_depends_on_who_runs_it);
	tcase_add_test(tests, a_reload_keeps_all_that_needs_a_restart);
}
