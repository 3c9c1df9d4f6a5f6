/* Reading files, and the syntax of kn86d.conf. */
#include "daemon/config-file.h"

#include <errno.h>
#include <fcntl.h>
#include <ini.h>
#include <stdio.h>
#include <unistd.h>
#include <zlib.h>

#include "protocol/lines.h"

#define BLANKS " \t"

enum {
	MAX_FILE_SIZE = 1 << 20,
	MAX_FAULTS = 20, /* more than these, and it is some other kind of file */
};

struct parser {
	struct config_draft *draft;
	const struct options *options;
	const char *path;
	struct lines lines;
	char *value; /* of the line in hand */
	size_t set_on_line[CONFIG_KEYS];
	int faults;
};

static const char *read_stream(gzFile stream, struct buffer *contents)
{
	uint8_t chunk[4096];
	int size, status;

	while ((size = gzread(stream, chunk, sizeof(chunk))) > 0) {
		if (!buffer_append(contents, (struct span){ chunk, (size_t)size }))
			return strerror(ENOMEM);
		if (buffer_size(contents) > MAX_FILE_SIZE)
			return "it holds more than 1 MiB";
	}
	gzerror(stream, &status);
	if (status == Z_ERRNO)
		return strerror(errno);
	return status == Z_OK ? NULL : "its gzip data is damaged or cut short";
}

const char *config_file_read(const char *path, struct buffer *contents)
{
	/* O_NONBLOCK is for the opening alone, which would wait for ever on an idle FIFO. */
	const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);

	if (fd < 0)
		return strerror(errno);

	gzFile stream = fcntl(fd, F_SETFL, 0) == 0 ? gzdopen(fd, "rb") : NULL;
	const char *const fault = stream ? read_stream(stream, contents) : strerror(errno);
	if (stream)
		gzclose(stream);
	else
		close(fd);
	return fault;
}

static void report(struct parser *parser, const char *subject, const char *fault)
{
	log_error("%s:%zu: %s%s%s", parser->path, parser->lines.number, subject,
		  *subject ? ": " : "", fault);
	parser->faults++;
}

static void report_unknown_key(struct parser *parser, const char *name)
{
	char fault[512];
	int used = snprintf(fault, sizeof(fault), "unknown key \"%.64s\": use one of", name);

	for (int key = 0; key < CONFIG_KEYS && used < (int)sizeof(fault); key++)
		used += snprintf(fault + used, sizeof(fault) - (size_t)used, "%s %s",
				 key ? "," : "", config_keys[key].name);
	report(parser, "", fault);
}

static bool is_blank(char character)
{
	return character == ' ' || character == '\t';
}

static bool is_comment_or_end(const char *text)
{
	text += strspn(text, BLANKS);
	return *text == '\0' || *text == '#' || *text == ';';
}

/* Takes off blanks, quotes and a comment. Returns NULL if the quotes are wrong. */
static char *bare_value(char *value)
{
	char *const start = value + strspn(value, BLANKS);
	char *end = value;

	if (*start == '"' || *start == '\'') {
		end = strchr(start + 1, *start);
		if (!end || !is_comment_or_end(end + 1))
			return NULL;
		*end = '\0';
		return start + 1;
	}
	while (*end && !(is_blank(*end) && is_comment_or_end(end)))
		end += is_blank(*end) ? strspn(end, BLANKS) : 1;
	*end = '\0';
	return end < start ? end : start;
}

static int take_setting(void *context, UNUSED const char *section, const char *name,
			UNUSED const char *cut_value)
{
	struct parser *const parser = context;
	const int key = config_key_find(name);

	if (key < 0) {
		report_unknown_key(parser, name);
		return true;
	}

	const struct config_key_info *const info = &config_keys[key];
	const char *const value = bare_value(parser->value);
	if (parser->set_on_line[key])
		log_warning("%s:%zu: %s: this replaces the value on line %zu", parser->path,
			    parser->lines.number, info->name, parser->set_on_line[key]);
	parser->set_on_line[key] = parser->lines.number;

	/* A flag can stand in for a font or a user that has gone missing. */
	if (info->looks_up && parser->options->values[key])
		return true;
	if (!value)
		report(parser, info->name, "quotes must go round the whole value");
	else if (!config_set(parser->draft, key, *value ? value : info->fallback))
		report(parser, info->name, parser->draft->error);
	return true;
}

/*
 * libinih's treatment of indentation, comments and lines over 200 bytes is chosen when it is
 * built. So it gets one line at a time, unindented and only as far as the value.
 */
static void parse_line(struct parser *parser, char *line)
{
	char head[128];

	line += strspn(line, BLANKS);
	if (is_comment_or_end(line))
		return;

	const bool is_header = *line == '[';
	const size_t mark = strcspn(line, is_header ? "]" : "=:");
	parser->value = line + mark + (line[mark] != '\0');
	snprintf(head, sizeof(head), "%.*s", (int)(parser->value - line), line);
	if (!line[mark] || (is_header && !is_comment_or_end(parser->value)) ||
	    ini_parse_string(head, take_setting, parser) != 0)
		report(parser, "", "expected KEY = VALUE, a [section] or a # comment");
}

bool config_file_parse(struct config_draft *draft, const char *path, struct span contents,
		       const struct options *options)
{
	struct parser parser = { .draft = draft, .options = options, .path = path };
	const char *const slash = strrchr(path, '/');
	char *line;

	draft->folder = (struct span){ (const uint8_t *)path, slash ? slash + 1 - path : 0 };
	while (parser.faults < MAX_FAULTS && (line = lines_take(&parser.lines, &contents, true)))
		parse_line(&parser, line);
	if (parser.lines.error)
		report(&parser, "", parser.lines.error);
	else if (contents.size > 0)
		report(&parser, "", "too many faults to read on");
	draft->folder = span_of("");
	lines_free(&parser.lines);
	return parser.faults == 0;
}
