#include "daemon/config/options.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/config/values.h"

enum {
	GO_ON = -1,
	EXIT_USAGE = 2,
};

/* Above any letter. The flag of a configuration key is FLAG_KEY plus that key. */
enum flag {
	FLAG_CONFIG = 0x100,
	FLAG_CHECK_CONFIG,
	FLAG_RESTORE_CONSOLE,
	FLAG_HELP,
	FLAG_VERSION,
	FLAG_KEY,
};

static const struct option own_flags[] = {
	{ "config", required_argument, NULL, FLAG_CONFIG },
	{ "check-config", no_argument, NULL, FLAG_CHECK_CONFIG },
	{ "restore-console", no_argument, NULL, FLAG_RESTORE_CONSOLE },
	{ "help", no_argument, NULL, FLAG_HELP },
	{ "version", no_argument, NULL, FLAG_VERSION },
};

static void print_help(void)
{
	puts("Usage: kn86d [OPTION]...\n"
	     "The display server of the KN-86 Deckline. Options override the configuration file.\n"
	     "\n"
	     "  --config FILE\n"
	     "        read this in place of " CONFIG_DEFAULT_PATH);
	for (const struct config_key_info *key = config_keys; key < config_keys + CONFIG_KEYS;
	     key++) {
		if (!key->flag)
			continue;
		printf("  --%s %s", key->flag, key->words[0]);
		for (const char *const *word = key->words + 1; *word; word++)
			printf("|%s", *word);
		if (key->other)
			printf("|%s", key->other);
		printf("\n        %s (default: %s)\n", key->help, key->fallback);
	}
	puts("  --check-config\n"
	     "        report any fault in the settings, and exit\n"
	     "  --restore-console\n"
	     "        give the text console back after a crash, and exit\n"
	     "  -h, --help\n"
	     "  -V, --version\n"
	     "\n"
	     "See kn86d(8) and kn86d.conf(5).");
}

static int finish_output(void)
{
	if (fflush(stdout) == 0 && !ferror(stdout))
		return EXIT_SUCCESS;
	log_error("cannot write to standard output");
	return EXIT_FAILURE;
}

static int bad_usage(const char *what, const char *argument)
{
	log_error("%s \"%s\": see kn86d --help", what, argument);
	return EXIT_USAGE;
}

/* A file or user that is missing is a failure, not bad usage, so config_load() finds those. */
static int take_value(struct options *options, enum config_key key, const char *value)
{
	struct config_draft scratch = { 0 };

	options->values[key] = value;
	if (config_keys[key].looks_up && *value)
		return GO_ON;
	return config_set_from_flag(&scratch, key, value) ? GO_ON : EXIT_USAGE;
}

static int take_flag(struct options *options, int flag, const char *as_typed)
{
	switch (flag) {
	case FLAG_CONFIG:
		options->config_path = optarg;
		return GO_ON;
	case FLAG_CHECK_CONFIG:
		options->check_config = true;
		return GO_ON;
	case FLAG_RESTORE_CONSOLE:
		options->restore_console = true;
		return GO_ON;
	case 'h':
	case FLAG_HELP:
		print_help();
		return finish_output();
	case 'V':
	case FLAG_VERSION:
		puts("kn86d " PACKAGE_VERSION);
		return finish_output();
	case ':':
		return bad_usage("a value must follow", as_typed);
	case '?':
		return bad_usage(optopt >= FLAG_CONFIG ? "unexpected value in" : "unknown option",
				 as_typed);
	default:
		return take_value(options, flag - FLAG_KEY, optarg);
	}
}

int options_parse(struct options *options, int argc, char **argv)
{
	struct option flags[ARRAY_LENGTH(own_flags) + CONFIG_KEYS + 1] = { 0 };
	size_t count = ARRAY_LENGTH(own_flags);

	memcpy(flags, own_flags, sizeof(own_flags));
	for (int key = 0; key < CONFIG_KEYS; key++) {
		if (config_keys[key].flag)
			flags[count++] = (struct option){ config_keys[key].flag, required_argument,
							  NULL, FLAG_KEY + key };
	}

	*options = (struct options){ 0 };
	for (optind = 1; optind < argc;) {
		const char *const as_typed = argv[optind];
		const int flag = getopt_long(argc, argv, "+:hV", flags, NULL);

		if (flag == -1)
			break;

		const int status = take_flag(options, flag, as_typed);
		if (status != GO_ON)
			return status;
	}
	return optind < argc ? bad_usage("unexpected argument", argv[optind]) : GO_ON;
}
