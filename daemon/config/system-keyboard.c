#include "daemon/config/system-keyboard.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/config/read.h"
#include "protocol/lines.h"

#define SYSTEM_KEYBOARD_PATH "/etc/default/keyboard"
#define BLANKS " \t"
#define EXPORT "export "

/* Takes one word as a shell would. Fails on a word that only a shell could work out. */
static bool take_word(const char *text, char word[KEYBOARD_NAME_SIZE])
{
	size_t length = 0;
	char quote = '\0';

	for (; *text && (quote || !strchr(BLANKS ";", *text)); text++) {
		if (*text == quote)
			quote = '\0';
		else if (!quote && strchr("\"'", *text))
			quote = *text;
		else if (strchr("$`\\", *text) || length == KEYBOARD_NAME_SIZE - 1)
			return false;
		else
			word[length++] = *text;
	}
	word[length] = '\0';
	return !quote;
}

/* Returns false for a line that sets one of the names to something unreadable. */
static bool take_line(struct keyboard_names *names, const char *line)
{
	const struct {
		const char *start;
		char *name;
	} variables[] = {
		{ "XKBMODEL=", names->model },
		{ "XKBLAYOUT=", names->layout },
		{ "XKBVARIANT=", names->variant },
		{ "XKBOPTIONS=", names->options },
	};

	line += strspn(line, BLANKS);
	if (strncmp(line, EXPORT, strlen(EXPORT)) == 0)
		line += strlen(EXPORT);
	line += strspn(line, BLANKS);
	for (size_t i = 0; i < ARRAY_LENGTH(variables); i++) {
		const size_t length = strlen(variables[i].start);

		if (strncmp(line, variables[i].start, length) == 0 &&
		    !take_word(line + length, variables[i].name)) {
			variables[i].name[0] = '\0';
			return false;
		}
	}
	return true;
}

void system_keyboard_parse(struct keyboard_names *names, const char *path, struct span contents)
{
	struct lines lines = { 0 };
	const char *line;

	while ((line = lines_take(&lines, &contents, true))) {
		if (!take_line(names, line))
			log_warning("%s:%zu: ignoring a value that is not a short, plain word",
				    path, lines.number);
	}
	if (lines.error)
		log_warning("%s:%zu: %s", path, lines.number, lines.error);
	lines_free(&lines);
}

void system_keyboard_load(struct keyboard_names *names)
{
	const char *const named = getenv("KN86_KEYBOARD_FILE");
	const char *const path = named && *named ? named : SYSTEM_KEYBOARD_PATH;
	struct buffer contents = { 0 };

	if (access(path, F_OK) < 0 && errno == ENOENT)
		return;

	const char *const fault = read_small_file(path, &contents);
	if (fault)
		log_warning("cannot read %s: %s", path, fault);
	else
		system_keyboard_parse(names, path, buffer_span(&contents));
	buffer_free(&contents);
}
