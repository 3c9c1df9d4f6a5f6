/* Runs a draw script, each line as it arrives. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "client/kn86ctl/player.h"
#include "client/kn86ctl/script.h"
#include "protocol/lines.h"

enum {
	READ_SIZE = 64 * 1024
};

struct draw {
	struct player player;
	struct script_parser parser;
	struct lines lines;
	int input;
	/* Each sleep counts from the end of the last, so that the time to draw does not add up. */
	int64_t due;
};

/* Earlier refusals go first, so that the reports are in the order of the lines. */
static bool stop_at_line(struct draw *draw, enum exit_status status, const char *problem)
{
	struct player *const player = &draw->player;

	player_sync(player);
	return session_fail(&player->session,
			    report_at(status, player->source, draw->lines.number, "%s", problem));
}

static bool run_sync(struct draw *draw)
{
	if (!player_sync(&draw->player))
		return false;
	draw->due = clock_now();
	puts("synced");
	return session_flush_output(&draw->player.session);
}

static bool run_line(struct draw *draw, const char *line)
{
	const struct message *const command = &draw->parser.command;

	if (!script_parse_line(&draw->parser, span_of(line)))
		return stop_at_line(draw, STATUS_USAGE, draw->parser.problem);
	draw->player.line = draw->lines.number;
	switch ((unsigned)command->type) {
	case SCRIPT_NOTHING:
		return true;
	case SCRIPT_SLEEP:
		draw->due += command->count * NS_PER_MS;
		return player_idle(&draw->player, NO_INPUT, draw->due);
	case SCRIPT_SPRITE_LOAD:
		return stop_at_line(draw, STATUS_FAILED, "no pictures");
	case COMMAND_SYNC:
		return run_sync(draw);
	default:
		return player_send(&draw->player, command);
	}
}

/* What is buffered leaves only when the script makes us wait, so a file's frame is one write. */
static bool await_input(struct draw *draw)
{
	if (poll(&(struct pollfd){ .fd = draw->input, .events = POLLIN }, 1, 0) > 0)
		return !signals_ending();
	if (!player_idle(&draw->player, draw->input, NEVER))
		return false;
	draw->due = clock_now();
	return true;
}

static void run_script(struct draw *draw)
{
	uint8_t bytes[READ_SIZE];

	draw->due = clock_now();
	for (ssize_t size = -1; size != 0 && await_input(draw);) {
		size = read(draw->input, bytes, sizeof(bytes));
		if (size < 0 && errno == EAGAIN)
			continue;
		if (size < 0) {
			session_fail(&draw->player.session,
				     report(STATUS_FAILED, "cannot read %s: %s",
					    draw->player.source, strerror(errno)));
			return;
		}

		struct span input = { bytes, size };
		for (const char *line; (line = lines_take(&draw->lines, &input, size == 0));)
			if (!run_line(draw, line))
				return;
		if (draw->lines.error) {
			stop_at_line(draw, STATUS_USAGE, draw->lines.error);
			return;
		}
	}
}

int draw_run(const struct options *given)
{
	const char *const path =
		given->operand && strcmp(given->operand, "-") != 0 ? given->operand : NULL;
	struct draw draw = { .input = path ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO };
	struct options options = *given;

	if (draw.input < 0)
		return report(STATUS_FAILED, "cannot read %s: %s", path, strerror(errno));
	if (!options.name)
		options.name = "kn86ctl draw";
	if (player_open(&draw.player, &options, path ? path : "<stdin>"))
		run_script(&draw);
	if (path)
		close(draw.input);
	lines_free(&draw.lines);
	script_parser_free(&draw.parser);
	return player_close(&draw.player);
}
