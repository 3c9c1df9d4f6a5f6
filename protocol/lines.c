#include "protocol/lines.h"

#include "protocol/utf8.h"

#define QUOTE(text) #text
#define QUOTE_VALUE(macro) QUOTE(macro)

enum {
	REPLACEMENT = 0xfffd,
	HIGH_SURROGATE = 0xd800,
	LOW_SURROGATE = 0xdc00,
	SURROGATE_BITS = 10,
	SURROGATE_MASK = (1 << SURROGATE_BITS) - 1,
};

static const char utf8_mark[] = "\xef\xbb\xbf";

static void begin_line(struct lines *lines)
{
	if (lines->in_line)
		return;
	buffer_consume(&lines->line, buffer_size(&lines->line));
	lines->in_line = true;
	lines->number++;
}

static void append(struct lines *lines, struct span bytes)
{
	begin_line(lines);
	lines->after_return = false;
	if (buffer_size(&lines->line) + bytes.size > (size_t)LINES_MAX_MIB << 20)
		lines->error = "the line is longer than " QUOTE_VALUE(LINES_MAX_MIB) " MiB";
	else if (!buffer_append(&lines->line, bytes))
		lines->error = "out of memory";
}

/* Returns whether the character ends a line. */
static bool add_character(struct lines *lines, uint32_t character)
{
	uint8_t bytes[UTF8_MAX];

	if (character == '\n' && lines->after_return) {
		lines->after_return = false;
		return false;
	}
	begin_line(lines);
	if (character == '\n' || character == '\r') {
		lines->after_return = character == '\r';
		return true;
	}
	if (character == 0)
		lines->error = "a NUL byte: this is not text, or is UTF-16 with no byte-order mark";
	else
		append(lines, (struct span){ bytes, utf8_put(character, bytes) });
	return false;
}

static uint8_t take_byte(struct span *input)
{
	input->size--;
	return *input->data++;
}

/* Holds back a first byte only if it may start a mark, so that no whole line has to wait. */
static void detect_encoding(struct lines *lines, struct span *input)
{
	const uint8_t byte = input->data[0];

	if (!lines->has_byte && byte >= 0xfe) {
		lines->byte = take_byte(input);
		lines->has_byte = true;
		return;
	}
	lines->encoding = LINES_UTF8;
	if (lines->has_byte && byte >= 0xfe && byte != lines->byte)
		lines->encoding = take_byte(input) == 0xfe ? LINES_UTF16LE : LINES_UTF16BE;
	else if (lines->has_byte)
		append(lines, (struct span){ &lines->byte, 1 });
	lines->has_byte = false;
}

static bool take_utf8(struct lines *lines, struct span *input)
{
	size_t run = 0;

	while (run < input->size && input->data[run] > '\r')
		run++;
	if (run == 0)
		return add_character(lines, take_byte(input));
	append(lines, (struct span){ input->data, run });
	*input = (struct span){ input->data + run, input->size - run };
	return false;
}

static bool take_utf16(struct lines *lines, struct span *input)
{
	const uint8_t byte = take_byte(input);

	lines->has_byte = !lines->has_byte;
	if (lines->has_byte) {
		lines->byte = byte;
		return false;
	}

	const uint16_t unit =
		(uint16_t)(lines->encoding == LINES_UTF16LE ? byte << 8 | lines->byte
							    : lines->byte << 8 | byte);
	const int kind = unit & ~SURROGATE_MASK;
	const uint16_t high = lines->surrogate;

	lines->surrogate = kind == HIGH_SURROGATE ? unit : 0;
	if (high && kind == LOW_SURROGATE)
		return add_character(lines, 0x10000 + ((high & SURROGATE_MASK) << SURROGATE_BITS) +
						    (unit & SURROGATE_MASK));
	if (high)
		add_character(lines, REPLACEMENT);
	return kind != HIGH_SURROGATE &&
	       add_character(lines, kind == LOW_SURROGATE ? REPLACEMENT : unit);
}

/* Returns whether a last line with no ending is left. */
static bool end_file(struct lines *lines)
{
	if (lines->has_byte && lines->encoding == LINES_UNDECIDED) {
		append(lines, (struct span){ &lines->byte, 1 });
	} else if (lines->has_byte || lines->surrogate) {
		begin_line(lines);
		lines->error = "the file ends in the middle of a UTF-16 character";
	}
	lines->has_byte = false;
	return lines->in_line;
}

char *lines_take(struct lines *lines, struct span *input, bool last)
{
	bool whole = false;

	while (!whole && !lines->error && input->size > 0) {
		if (lines->encoding == LINES_UNDECIDED)
			detect_encoding(lines, input);
		else if (lines->encoding == LINES_UTF8)
			whole = take_utf8(lines, input);
		else
			whole = take_utf16(lines, input);
	}
	if (!whole && !lines->error && last)
		whole = end_file(lines);
	if (!whole || lines->error)
		return NULL;

	char *const end = (char *)buffer_reserve(&lines->line, 1);
	if (!end) {
		lines->error = "out of memory";
		return NULL;
	}
	*end = '\0';
	lines->in_line = false;

	/* On any line, since files get joined with cat. */
	char *const line = end - buffer_size(&lines->line);
	return strncmp(line, utf8_mark, strlen(utf8_mark)) == 0 ? line + strlen(utf8_mark) : line;
}

void lines_free(struct lines *lines)
{
	buffer_free(&lines->line);
	*lines = (struct lines){ 0 };
}
