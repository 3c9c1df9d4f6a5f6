#include "client/kn86term/terminal.h"

#include <string.h>

#include "client/kn86term/modes.h"
#include "client/kn86term/sequences.h"

enum {
	MOST_SEPARATORS = 15, /* the parser has room for 16 arguments, and does not count them */
	NO_SEQUENCE = -1,
	PIECE_SIZE = 4096,
	START_OF_STRING = 0x98,
	PRIVACY_MESSAGE = 0x9e,
	APPLICATION_COMMAND = 0x9f,
};

/* What is left of a character that is cut short shows as one bad character. */
static void abandon_character(struct terminal *terminal)
{
	memset(&terminal->decoder, 0, sizeof(terminal->decoder));
	terminal->decoding = false;
	machine_put(&terminal->machine, L'\uFFFD');
}

static void decode(struct terminal *terminal, char byte)
{
	const bool continues = (byte & 0xc0) == 0x80;
	wchar_t character;

	if (terminal->decoding && !continues)
		abandon_character(terminal);

	const size_t result = mbrtowc(&character, &byte, 1, &terminal->decoder);

	terminal->decoding = result == (size_t)-2;
	if (result == (size_t)-1)
		abandon_character(terminal);
	else if (!terminal->decoding)
		machine_put(&terminal->machine, (uint32_t)character);
}

static struct machine *end_text(struct terminal *terminal)
{
	if (terminal->decoding)
		abandon_character(terminal);
	terminal->in_string = false;
	return &terminal->machine;
}

static int on_text(const char *bytes, size_t size, void *context)
{
	struct terminal *terminal = context;
	size_t count = 0;

	terminal->saw_text = true;
	if (terminal->in_string)
		return 1;
	while (count < size && bytes[count] >= ' ' && bytes[count] <= '~')
		count++;
	if (count > 0)
		machine_print(end_text(terminal), bytes, count);
	else
		decode(terminal, bytes[count++]);
	return (int)count;
}

static int on_control(unsigned char control, void *context)
{
	struct terminal *terminal = context;

	sequence_control(end_text(terminal), control);
	terminal->in_string = control == START_OF_STRING || control == PRIVACY_MESSAGE ||
			      control == APPLICATION_COMMAND;
	return true;
}

static int on_escape(const char *bytes, size_t size, void *context)
{
	sequence_escape(end_text(context), bytes, size);
	return true;
}

static int on_csi(const char *leader, const long arguments[], int count, const char *intermediate,
		  char final, void *context)
{
	struct csi csi = { .final = final, .arguments = arguments, .count = count };

	if ((leader && leader[1]) || (intermediate && intermediate[1]))
		return false;
	if (leader)
		csi.leader = *leader;
	if (intermediate)
		csi.intermediate = *intermediate;
	sequence_csi(end_text(context), &csi);
	return true;
}

#if VTERM_HAS_FRAGMENTS
static int on_osc(int command, VTermStringFragment string, void *context)
{
	title_take(&((struct terminal *)context)->title, command, string);
	return true;
}
#else
static int on_osc(const char *string, size_t size, void *context)
{
	title_take(&((struct terminal *)context)->title, string, size);
	return true;
}
#endif

bool terminal_init(struct terminal *terminal, int history_limit, machine_output *output,
		   void *context)
{
	static const VTermParserCallbacks callbacks = { .text = on_text,
							.control = on_control,
							.escape = on_escape,
							.csi = on_csi,
							.osc = on_osc };

	*terminal = (struct terminal){ .separators = NO_SEQUENCE };
	if (!machine_init(&terminal->machine, history_limit, output, context) ||
	    !(terminal->parser = vterm_new(ROWS, COLS)))
		return false;
	modes_reset(&terminal->machine, true);
	vterm_set_utf8(terminal->parser, true);
	vterm_parser_set_callbacks(terminal->parser, &callbacks, terminal);
	return true;
}

void terminal_free(struct terminal *terminal)
{
	if (terminal->parser)
		vterm_free(terminal->parser);
	machine_free(&terminal->machine);
}

/* The zeros end the parser's reads past a string. Version 0.1 forgets half a string without one. */
static void parse(struct terminal *terminal, const char *bytes, size_t size)
{
	char piece[PIECE_SIZE + 2];

	for (size_t count; size > 0; bytes += count, size -= count) {
		count = size < PIECE_SIZE ? size : PIECE_SIZE;
		memcpy(piece, bytes, count);
		piece[count] = piece[count + 1] = '\0';
		vterm_input_write(terminal->parser, piece, count + !VTERM_HAS_FRAGMENTS);
	}
}

/*
 * Keeps the parser from the arguments that it has no room for. They can only stand between a '['
 * and the next letter. Whether such a run is a sequence or mere text is left for the parser to say.
 */
void terminal_feed(struct terminal *terminal, const char *bytes, size_t size)
{
	const char *const end = bytes + size;
	int separators = terminal->separators;

	for (const char *at = bytes; at < end; at++) {
		if (separators == NO_SEQUENCE && !(at = memchr(at, '[', end - at)))
			break;

		const bool separates = *at == ';' || *at == ':';

		if (*at >= '@' && *at <= '~') {
			separators = *at == '[' ? 0 : NO_SEQUENCE;
		} else if (separates && separators == MOST_SEPARATORS - 1) {
			parse(terminal, bytes, at - bytes);
			terminal->saw_text = false;
			parse(terminal, at, 1);
			bytes = at + 1;
			separators = terminal->saw_text ? NO_SEQUENCE : MOST_SEPARATORS;
		} else if (separates && separators < MOST_SEPARATORS) {
			separators++;
		} else if (separates ||
			   (separators > MOST_SEPARATORS && *at >= '0' && *at <= '9')) {
			parse(terminal, bytes, at - bytes);
			bytes = at + 1;
			separators = MOST_SEPARATORS + 1;
		}
	}
	parse(terminal, bytes, end - bytes);
	terminal->separators = separators;
}
