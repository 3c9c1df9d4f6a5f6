#include "client/script/chord.h"

#include "client/script/words.h"

bool word_to_chord(struct span word, struct chord *chord, int64_t *value)
{
	/* A plus at the start is a number's sign. */
	for (const uint8_t *plus;
	     word.size > 0 && (plus = memchr(word.data + 1, '+', word.size - 1));) {
		const struct span name = { word.data, plus - word.data };

		if (chord->count == CHORD_MAX_HELD || !word_to_key(name, value) || *value < 0 ||
		    *value > UINT16_MAX)
			return false;
		chord->held[chord->count++] = (int)*value;
		word = (struct span){ plus + 1, word.size - name.size - 1 };
	}
	return word_to_key(word, value);
}

static struct message press(int key, enum kn86_key_state state)
{
	return (struct message){ .type = COMMAND_KEY, .key = key, .choice = state };
}

size_t chord_spell(const struct chord *chord, const struct message *last,
		   struct message commands[CHORD_MAX_COMMANDS])
{
	const bool presses = last->choice == KN86_KEY_TAP || last->choice == KN86_KEY_DOWN;
	const bool releases = last->choice == KN86_KEY_TAP || last->choice == KN86_KEY_UP;
	size_t count = 0;

	for (size_t i = 0; presses && i < chord->count; i++)
		commands[count++] = press(chord->held[i], KN86_KEY_DOWN);
	commands[count++] = *last;
	for (size_t i = chord->count; releases && i > 0; i--)
		commands[count++] = press(chord->held[i - 1], KN86_KEY_UP);
	return count;
}
