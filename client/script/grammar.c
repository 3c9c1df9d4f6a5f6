/* Which commands a script has, and which of their fields it may leave out. */
#include <stdlib.h>
#include <strings.h>

#include "client/script/script.h"

const struct message_spec *script_spec(unsigned type)
{
	static const struct message_spec sleep = {
		.name = "sleep",
		.fields = { { "MS", FIELD_U32, .offset = offsetof(struct message, count) } },
	};
	static const struct message_spec sprite_load = {
		.name = "sprite-load",
		.fields = { { "ID", FIELD_U8, .offset = offsetof(struct message, sprite) },
			    { "FILE", FIELD_TEXT, .offset = offsetof(struct message, text) } },
	};
	const struct message_spec *const spec = message_spec(type);

	if (spec)
		return spec->flags & MESSAGE_IN_SCRIPTS ? spec : NULL;
	return type == SCRIPT_SLEEP ? &sleep : type == SCRIPT_SPRITE_LOAD ? &sprite_load : NULL;
}

static struct span first_word(unsigned type)
{
	const char *const name = script_spec(type)->name;

	return (struct span){ (const uint8_t *)name, strcspn(name, " ") };
}

static int compare_words(struct span a, struct span b)
{
	return a.size != b.size ? (a.size > b.size) - (a.size < b.size)
				: strncasecmp((const char *)a.data, (const char *)b.data, a.size);
}

static int compare_types(const void *a, const void *b)
{
	const unsigned one = *(const unsigned *)a, other = *(const unsigned *)b;
	const int order = compare_words(first_word(one), first_word(other));

	return order ? order : (int)one - (int)other;
}

size_t script_find(struct span word, const unsigned **types)
{
	static unsigned sorted[SCRIPT_TYPE_END];
	static size_t count;

	if (count == 0) {
		for (unsigned type = 0; type < SCRIPT_TYPE_END; type++)
			if (script_spec(type))
				sorted[count++] = type;
		qsort(sorted, count, sizeof(*sorted), compare_types);
	}

	size_t first = 0, end = count;
	while (first < end) {
		const size_t middle = (first + end) / 2;

		if (compare_words(first_word(sorted[middle]), word) < 0)
			first = middle + 1;
		else
			end = middle;
	}
	while (end < count && compare_words(first_word(sorted[end]), word) == 0)
		end++;
	*types = &sorted[first];
	return end - first;
}

bool script_may_leave_out(const struct field *field, const struct message *command)
{
	if (command->type == COMMAND_STATUS_SET_TIMER && command->choice == KN86_TIMER_DOWN)
		return false;
	/* No word can spell the bits of an empty picture. */
	return field->optional || (field->kind == FIELD_BYTES && message_sizes_agree(command));
}
