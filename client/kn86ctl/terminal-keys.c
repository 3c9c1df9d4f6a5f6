#include "client/kn86ctl/terminal-keys.h"

#include <ctype.h>
#include <linux/input-event-codes.h>
#include <xkbcommon/xkbcommon-keysyms.h>

#include "kn86types.h"
#include "protocol/utf8.h"

enum {
	ESCAPE = 0x1b,
	DELETE = 0x7f,
	FIRST_PRINTABLE_BEYOND_ASCII = 0xa0,
	CONTROL_BIT = 0x40, /* which Ctrl takes off a capital */
	MAX_PARAMETER = 999,
};

/* Neighbours in a row of a US keyboard have consecutive codes. */
static const struct {
	int first;
	const char *plain, *shifted;
} rows[] = {
	{ KEY_1, "1234567890-=", "!@#$%^&*()_+" },
	{ KEY_Q, "qwertyuiop[]", "QWERTYUIOP{}" },
	{ KEY_A, "asdfghjkl;'`", "ASDFGHJKL:\"~" },
	{ KEY_BACKSLASH, "\\zxcvbnm,./", "|ZXCVBNM<>?" },
	{ KEY_SPACE, " ", "" },
};

/* A sequence ends in a letter, or in a number and ~. xterm, rxvt and Linux differ in which. */
/* clang-format off */
static const struct {
	char letter;
	int number, key;
	uint32_t keysym;
} sequences[] = {
	{ 'A', 0, KEY_UP, XKB_KEY_Up },         { 'B', 0, KEY_DOWN, XKB_KEY_Down },
	{ 'C', 0, KEY_RIGHT, XKB_KEY_Right },   { 'D', 0, KEY_LEFT, XKB_KEY_Left },
	{ 'H', 1, KEY_HOME, XKB_KEY_Home },     { 'F', 4, KEY_END, XKB_KEY_End },
	{ 0, 7, KEY_HOME, XKB_KEY_Home },       { 0, 8, KEY_END, XKB_KEY_End },
	{ 0, 2, KEY_INSERT, XKB_KEY_Insert },   { 0, 3, KEY_DELETE, XKB_KEY_Delete },
	{ 0, 5, KEY_PAGEUP, XKB_KEY_Prior },    { 0, 6, KEY_PAGEDOWN, XKB_KEY_Next },
	{ 'P', 11, KEY_F1, XKB_KEY_F1 },        { 'Q', 12, KEY_F2, XKB_KEY_F2 },
	{ 'R', 13, KEY_F3, XKB_KEY_F3 },        { 'S', 14, KEY_F4, XKB_KEY_F4 },
	{ 0, 15, KEY_F5, XKB_KEY_F5 },          { 0, 17, KEY_F6, XKB_KEY_F6 },
	{ 0, 18, KEY_F7, XKB_KEY_F7 },          { 0, 19, KEY_F8, XKB_KEY_F8 },
	{ 0, 20, KEY_F9, XKB_KEY_F9 },          { 0, 21, KEY_F10, XKB_KEY_F10 },
	{ 0, 23, KEY_F11, XKB_KEY_F11 },        { 0, 24, KEY_F12, XKB_KEY_F12 },
	{ 'Z', 0, KEY_TAB, XKB_KEY_ISO_Left_Tab },
};
/* clang-format on */

/* A printable ASCII character is its own keysym. */
static struct typed_key key_of_ascii(int character, unsigned modifiers)
{
	for (size_t i = 0; i < ARRAY_LENGTH(rows); i++) {
		const char *const plain = strchr(rows[i].plain, character);
		const char *const shifted = strchr(rows[i].shifted, character);

		if (plain || shifted)
			return (struct typed_key){
				.key = rows[i].first + (int)(plain ? plain - rows[i].plain
								   : shifted - rows[i].shifted),
				.modifiers = modifiers | (plain ? 0 : KN86_MOD_SHIFT),
				.keysym = (uint32_t)character,
			};
	}
	return (struct typed_key){ 0 };
}

static struct typed_key key_of_control(int control)
{
	switch (control) {
	case '\r':
		return (struct typed_key){ .key = KEY_ENTER, .keysym = XKB_KEY_Return };
	case '\t':
		return (struct typed_key){ .key = KEY_TAB, .keysym = XKB_KEY_Tab };
	case ESCAPE:
		return (struct typed_key){ .key = KEY_ESC, .keysym = XKB_KEY_Escape };
	case DELETE:
		return (struct typed_key){ .key = KEY_BACKSPACE, .keysym = XKB_KEY_BackSpace };
	default:
		return key_of_ascii(control ? tolower(control | CONTROL_BIT) : ' ', KN86_MOD_CTRL);
	}
}

static size_t utf8_size(uint8_t first)
{
	return 1 + (size_t)((first >= 0xc0) + (first >= 0xe0) + (first >= 0xf0));
}

/* This and the next return how many bytes the key has, which may be more than there are yet. */
static size_t read_character(struct span input, struct typed_key *typed)
{
	struct span rest = input;
	const uint32_t character = utf8_take(&rest);
	const struct span text = { input.data, input.size - rest.size };

	if (character < ' ' || character == DELETE) {
		*typed = key_of_control((int)character);
	} else if (character < DELETE) {
		*typed = key_of_ascii((int)character, 0);
		typed->text = text;
	} else if (character == UTF8_INVALID && input.size < utf8_size(input.data[0])) {
		return input.size + 1;
	} else if (character >= FIRST_PRINTABLE_BEYOND_ASCII && character != UTF8_INVALID) {
		typed->text = text;
	}
	return text.size;
}

static struct typed_key key_of_sequence(int last, int number, int held)
{
	/* xterm's second parameter is one more than a set of Shift, Alt and Ctrl. */
	const int set = max_int(held - 1, 0);
	const unsigned modifiers = (set & 1 || last == 'Z' ? KN86_MOD_SHIFT : 0) |
				   (set & 2 ? KN86_MOD_ALT : 0) | (set & 4 ? KN86_MOD_CTRL : 0);

	for (size_t i = 0; i < ARRAY_LENGTH(sequences); i++) {
		if (last == '~' ? number && number == sequences[i].number
				: last == sequences[i].letter)
			return (struct typed_key){ .key = sequences[i].key,
						   .modifiers = modifiers,
						   .keysym = sequences[i].keysym };
	}
	return (struct typed_key){ 0 };
}

/* Escape, [ or O, parameters, and a last byte. */
static size_t read_sequence(struct span input, struct typed_key *typed)
{
	int parameters[2] = { 0 };
	size_t at = 2, count = 0;

	/* Linux has Escape [ [ A to E for the keys whose numbers are 11 to 15. */
	if (input.data[at] == '[') {
		if (input.size > ++at && input.data[at] >= 'A' && input.data[at] <= 'E')
			*typed = key_of_sequence('~', 11 + input.data[at] - 'A', 0);
		return at + 1;
	}
	for (; at < input.size && input.data[at] >= '0' && input.data[at] <= '?'; at++) {
		if (!isdigit(input.data[at]))
			count++;
		else if (count < ARRAY_LENGTH(parameters))
			parameters[count] = min_int(parameters[count] * 10 + input.data[at] - '0',
						    MAX_PARAMETER);
	}
	if (at < input.size && input.data[at] != '\0')
		*typed = key_of_sequence(input.data[at], parameters[0], parameters[1]);
	return at + 1;
}

static size_t read_key(struct span input, bool more_may_come, struct typed_key *typed)
{
	if (input.data[0] != ESCAPE || (input.size == 1 ? !more_may_come : input.data[1] == ESCAPE))
		return read_character(input, typed);
	if (input.size == 1)
		return 2;
	if (input.data[1] == '[' || input.data[1] == 'O') {
		if (input.size > 2)
			return read_sequence(input, typed);
		if (more_may_come)
			return 3;
	}

	const size_t size = read_character((struct span){ input.data + 1, input.size - 1 }, typed);
	typed->modifiers |= KN86_MOD_ALT;
	typed->text = (struct span){ 0 };
	return 1 + size;
}

bool terminal_key_take(struct span *input, bool more_may_come, struct typed_key *typed)
{
	*typed = (struct typed_key){ 0 };

	size_t size = read_key(*input, more_may_come, typed);
	if (size > input->size) {
		if (more_may_come)
			return false;
		size = input->size;
	}
	input->data += size;
	input->size -= size;
	return true;
}
