#include "client/script/words.h"

#include <ctype.h>
#include <libevdev/libevdev.h>

#include "protocol/utf8.h"

enum {
	NO_BREAK_SPACE = 0xa0,
	ESCAPE_DIGITS = 4,
	HIGH_SURROGATE = 0xd800,
	LOW_SURROGATE = 0xdc00,
	SURROGATE_BITS = 10,
	LONGEST_KEY_NAME = 48,
};

static struct span skip(struct span text, size_t count)
{
	return (struct span){ text.data + count, text.size - count };
}

/* Takes a prefix off the text, if it is there. */
static bool take_prefix(struct span *text, const char *prefix)
{
	const size_t size = strlen(prefix);

	if (text->size < size || !word_equals((struct span){ text->data, size }, span_of(prefix)))
		return false;
	*text = skip(*text, size);
	return true;
}

/* 16 for what is no digit. */
static int digit_value(uint8_t character)
{
	if (isdigit(character))
		return character - '0';
	return isxdigit(character) ? tolower(character) - 'a' + 10 : 16;
}

static bool digits_to_integer(struct span digits, int base, int64_t *value)
{
	*value = 0;
	for (size_t i = 0; i < digits.size; i++) {
		if (digit_value(digits.data[i]) >= base)
			return false;
		if (*value <= UINT32_MAX)
			*value = *value * base + digit_value(digits.data[i]);
	}
	return digits.size > 0;
}

/* Text pasted from a web page often has no-break spaces. */
static bool starts_blank(struct span text)
{
	const uint32_t character = utf8_take(&text);

	return character == ' ' || character == '\t' || character == NO_BREAK_SPACE;
}

static bool word_ends(struct span rest)
{
	return rest.size == 0 || rest.data[0] == '#' || starts_blank(rest);
}

bool word_follows(struct span *line)
{
	while (line->size > 0 && starts_blank(*line))
		utf8_take(line);
	return !word_ends(*line);
}

static bool take_utf16_unit(struct span *line, int64_t *unit)
{
	if (!take_prefix(line, "\\u") || line->size < ESCAPE_DIGITS ||
	    !digits_to_integer((struct span){ line->data, ESCAPE_DIGITS }, 16, unit))
		return false;
	*line = skip(*line, ESCAPE_DIGITS);
	return true;
}

static bool is_surrogate(int64_t unit, int half)
{
	return unit >> SURROGATE_BITS == half >> SURROGATE_BITS;
}

static const char *take_escape(struct span *line, uint8_t **room)
{
	int64_t unit, low;

	for (size_t i = 0; line->size > 1 && ESCAPE_LETTERS[i]; i++) {
		if (line->data[1] == (uint8_t)ESCAPE_LETTERS[i]) {
			*(*room)++ = (uint8_t)ESCAPED_CHARACTERS[i];
			*line = skip(*line, 2);
			return NULL;
		}
	}
	if (!take_utf16_unit(line, &unit))
		return "a backslash must start \\\", \\\\, \\n, \\r, \\t or \\u with four hex "
		       "digits";
	if (is_surrogate(unit, HIGH_SURROGATE) && take_utf16_unit(line, &low) &&
	    is_surrogate(low, LOW_SURROGATE))
		unit = 0x10000 + ((unit - HIGH_SURROGATE) << SURROGATE_BITS) + low - LOW_SURROGATE;
	if (is_surrogate(unit, HIGH_SURROGATE) || is_surrogate(unit, LOW_SURROGATE))
		return "a \\u escape is half of a surrogate pair";
	*room += utf8_put((uint32_t)unit, *room);
	return NULL;
}

static const char *take_string(struct span *line, uint8_t **room)
{
	while (line->size > 0) {
		if (take_prefix(line, "\""))
			return word_ends(*line)
				       ? NULL
				       : "text follows a closing quote; write a quote in a "
					 "string as \\\"";
		if (line->data[0] == '\\') {
			const char *const problem = take_escape(line, room);

			if (problem)
				return problem;
		} else {
			*(*room)++ = line->data[0];
			*line = skip(*line, 1);
		}
	}
	return "a string has no closing quote";
}

const char *word_take(struct span *line, struct word *word, uint8_t **room)
{
	if (take_prefix(line, "\"")) {
		const uint8_t *const start = *room;
		const char *const problem = take_string(line, room);

		*word = (struct word){ WORD_STRING, { start, *room - start } };
		return problem;
	}

	const uint8_t *const start = line->data;
	while (!word_ends(*line))
		utf8_take(line);
	*word = (struct word){ WORD_BARE, { start, line->data - start } };
	return NULL;
}

bool word_equals(struct span word, struct span known)
{
	if (word.size != known.size)
		return false;
	for (size_t i = 0; i < word.size; i++)
		if (tolower(word.data[i]) != tolower(known.data[i]))
			return false;
	return true;
}

bool word_to_integer(struct span word, int64_t *value)
{
	const bool negative = take_prefix(&word, "-");

	if (!negative)
		take_prefix(&word, "+");

	const int base = take_prefix(&word, "0x") ? 16 : 10;
	if (!digits_to_integer(word, base, value))
		return false;
	if (negative)
		*value = -*value;
	return true;
}

bool word_to_keyword(struct span word, const struct keyword *words, int64_t *value)
{
	for (; words && words->word; words++) {
		if (word_equals(word, span_of(words->word))) {
			*value = words->value;
			return true;
		}
	}
	return false;
}

bool word_to_attrs(struct span word, const struct keyword *words, int64_t *value)
{
	*value = 0;
	do {
		const uint8_t *const plus = memchr(word.data, '+', word.size);
		const size_t size = plus ? (size_t)(plus - word.data) : word.size;
		int64_t one;

		if (!word_to_keyword((struct span){ word.data, size }, words, &one))
			return false;
		*value |= one;
		word = skip(word, size);
	} while (take_prefix(&word, "+"));
	return true;
}

bool word_to_key(struct span word, int64_t *value)
{
	static const struct keyword modifiers[] = {
		{ "shift", KEY_LEFTSHIFT }, { "ctrl", KEY_LEFTCTRL },  { "alt", KEY_LEFTALT },
		{ "altgr", KEY_RIGHTALT },  { "super", KEY_LEFTMETA }, { 0 },
	};
	char name[LONGEST_KEY_NAME] = KEY_PREFIX;
	const size_t prefix = strlen(name);

	if (word_to_keyword(word, modifiers, value))
		return true;
	if (prefix + word.size >= sizeof(name) || memchr(word.data, '\0', word.size))
		return false;
	for (size_t i = 0; i < word.size; i++)
		name[prefix + i] = (char)toupper(word.data[i]);

	/* Names go first, so that 1 is the key with a 1 on it. */
	*value = libevdev_event_code_from_name(EV_KEY, name + prefix);
	if (*value < 0)
		*value = libevdev_event_code_from_name(EV_KEY, name);
	return *value >= 0 || word_to_integer(word, value);
}

bool word_to_bytes(struct span word, uint8_t *bytes)
{
	for (; word.size >= 2; word = skip(word, 2)) {
		int64_t byte;

		if (!digits_to_integer((struct span){ word.data, 2 }, 16, &byte))
			return false;
		*bytes++ = (uint8_t)byte;
	}
	return word.size == 0;
}
