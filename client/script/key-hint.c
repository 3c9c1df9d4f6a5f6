#include "client/script/key-hint.h"

#include <libevdev/libevdev.h>

#include "client/script/words.h"
#include "client/tool/suggest.h"

/* What is printed on a key, where that is not its name. */
static const struct keyword legends[] = {
	{ "escape", KEY_ESC },	     { "return", KEY_ENTER },
	{ "pgup", KEY_PAGEUP },	     { "pgdn", KEY_PAGEDOWN },
	{ "del", KEY_DELETE },	     { "ins", KEY_INSERT },
	{ "control", KEY_LEFTCTRL }, { "caps", KEY_CAPSLOCK },
	{ "period", KEY_DOT },	     { " ", KEY_SPACE },
	{ "`", KEY_GRAVE },	     { "-", KEY_MINUS },
	{ "=", KEY_EQUAL },	     { "[", KEY_LEFTBRACE },
	{ "]", KEY_RIGHTBRACE },     { "\\", KEY_BACKSLASH },
	{ ";", KEY_SEMICOLON },	     { "'", KEY_APOSTROPHE },
	{ ",", KEY_COMMA },	     { ".", KEY_DOT },
	{ "/", KEY_SLASH },	     { 0 },
};

static struct span first_unknown(struct span chord)
{
	int64_t key;

	for (const uint8_t *plus; (plus = memchr(chord.data, '+', chord.size));) {
		const struct span name = { chord.data, plus - chord.data };

		if (!word_to_key(name, &key))
			return name;
		chord = (struct span){ plus + 1, chord.size - name.size - 1 };
	}
	return word_to_key(chord, &key) ? span_of("") : chord;
}

const char *key_hint(struct span chord)
{
	const size_t prefix = strlen(KEY_PREFIX);
	struct span name = first_unknown(chord);
	int64_t key;

	if (name.size > prefix &&
	    word_equals((struct span){ name.data, prefix }, span_of(KEY_PREFIX)))
		name = (struct span){ name.data + prefix, name.size - prefix };
	if (word_to_keyword(name, legends, &key))
		return libevdev_event_code_get_name(EV_KEY, (unsigned)key);

	struct suggestion suggestion = { .typed = name };
	for (unsigned code = 0; code < KEY_CNT; code++) {
		const char *const known = libevdev_event_code_get_name(EV_KEY, code);

		if (known && strncmp(known, KEY_PREFIX, prefix) == 0)
			suggestion_offer(&suggestion, known + prefix);
	}
	return suggestion.best ? suggestion.best - prefix : NULL;
}
