/* kn86-bench: the daemon's drawing, timed on this machine's own display. See kn86-bench(1). */
#include <err.h>
#include <getopt.h>

#include "daemon/base/samples.h"
#include "daemon/bench/borrow.h"
#include "daemon/bench/measure.h"
#include "daemon/bench/report.h"
#include "daemon/config/options.h"

enum {
	USUAL_ROUNDS = 101,
	EXIT_USAGE = 2,
};

struct request {
	struct options options;
	bool memory;
	int rounds;
};

static const char usage[] =
	"Usage: kn86-bench [OPTION]...\n"
	"Times kn86d's drawing on this machine's display, and prints a report. The screen "
	"flickers.\n"
	"\n"
	"  --config FILE  take the card, connector and mode from this kn86d.conf\n"
	"  --memory       draw into memory, and leave the display alone\n"
	"  --rounds N     time each trial N times, from 1 to 256 (default: 101)\n"
	"  --help         print this text\n"
	"  --version      print the version\n";

static struct request read_request(int argc, char **argv)
{
	static const struct option flags[] = {
		{ "config", required_argument, NULL, 'c' }, { "memory", no_argument, NULL, 'm' },
		{ "rounds", required_argument, NULL, 'r' }, { "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'v' },	    { 0 },
	};
	struct request request = { .rounds = USUAL_ROUNDS };
	char *end;

	for (int flag; (flag = getopt_long(argc, argv, "", flags, NULL)) != -1;) {
		if (flag == 'c') {
			request.options.config_path = optarg;
		} else if (flag == 'm') {
			request.memory = true;
		} else if (flag == 'r') {
			const long rounds = strtol(optarg, &end, 10);

			if (*end || rounds < 1 || rounds > SAMPLES_KEPT)
				errx(EXIT_USAGE, "--rounds takes a number from 1 to %d",
				     SAMPLES_KEPT);
			request.rounds = (int)rounds;
		} else if (flag == 'h' || flag == 'v') {
			fputs(flag == 'h' ? usage : "kn86-bench " PACKAGE_VERSION "\n", stdout);
			exit(EXIT_SUCCESS);
		} else {
			errx(EXIT_USAGE, "see kn86-bench --help");
		}
	}
	if (optind < argc)
		errx(EXIT_USAGE, "it takes only options: see kn86-bench --help");
	return request;
}

int main(int argc, char **argv)
{
	struct request request = read_request(argc, argv);
	static struct config config;

	if (request.memory) {
		struct output *output = memory_output_create(PIXEL_XRGB8888);

		require(output, "allocating");
		print_report(output, request.rounds);
		output->ops->destroy(output);
		return EXIT_SUCCESS;
	}

	request.options.check_config = true; /* it needs no folder for sockets */
	if (!config_load(&config, &request.options))
		return EXIT_FAILURE;
	/* A turned picture may be drawn in memory first. The terminal in front is borrowed too. */
	config.output = OUTPUT_DRM;
	config.format = PIXEL_XRGB8888;
	config.rotate = 0;
	config.vt = 0;
	log_set_level(LEVEL_ERROR);
	return report_on_borrowed_display(&config, request.rounds) ? EXIT_SUCCESS : EXIT_FAILURE;
}
