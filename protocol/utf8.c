#include "protocol/utf8.h"

#include <stdbool.h>

static bool is_scalar(uint32_t character)
{
	return character < 0xd800 || (character > 0xdfff && character < UTF8_INVALID);
}

uint32_t utf8_take(struct span *text)
{
	static const uint32_t least[UTF8_MAX + 1] = { 0, 0, 0x80, 0x800, 0x10000 };
	const struct span whole = *text;
	const uint8_t lead = whole.data[0];

	*text = (struct span){ whole.data + 1, whole.size - 1 };
	if (lead < 0x80)
		return lead;

	const size_t size = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
	if (lead < 0xc0 || lead >= 0xf8 || whole.size < size)
		return UTF8_INVALID;

	uint32_t character = lead & (0x7fU >> size);
	for (size_t i = 1; i < size; i++) {
		if ((whole.data[i] & 0xc0) != 0x80)
			return UTF8_INVALID;
		character = character << 6 | (whole.data[i] & 0x3fU);
	}
	if (character < least[size] || !is_scalar(character))
		return UTF8_INVALID;
	*text = (struct span){ whole.data + size, whole.size - size };
	return character;
}

size_t utf8_put(uint32_t character, uint8_t out[UTF8_MAX])
{
	static const uint8_t lead[UTF8_MAX + 1] = { 0, 0, 0xc0, 0xe0, 0xf0 };
	const size_t size = character < 0x80	  ? 1
			    : character < 0x800	  ? 2
			    : character < 0x10000 ? 3
						  : 4;

	for (size_t i = size - 1; i > 0; i--, character >>= 6)
		out[i] = 0x80 | (character & 0x3f);
	out[0] = (uint8_t)(lead[size] | character);
	return size;
}

static bool is_printable(uint32_t character)
{
	const bool control = character < 0x20 || (character >= 0x7f && character < 0xa0);
	const bool breaks_or_reorders = character == 0x061c || character == 0x200e ||
					character == 0x200f ||
					(character >= 0x2028 && character <= 0x202e) ||
					(character >= 0x2066 && character <= 0x2069);

	return character != UTF8_INVALID && !control && !breaks_or_reorders;
}

char *utf8_printable(struct span text, char *out, size_t room)
{
	size_t used = 0;

	while (text.size > 0) {
		const uint32_t character = utf8_take(&text);
		uint8_t bytes[UTF8_MAX];
		const size_t size = utf8_put(is_printable(character) ? character : '?', bytes);

		if (used + size >= room)
			break;
		memcpy(out + used, bytes, size);
		used += size;
	}
	out[used] = '\0';
	return out;
}
