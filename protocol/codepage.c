#include "protocol/codepage.h"

#include <stdbool.h>

#include "protocol/codepage-table.h"

enum {
	BY_NUMBER = 0xe000,	      /* plus a code */
	ASCII_RUN = sizeof(uint64_t), /* bytes that are taken at once, until one is not ASCII */
};

static inline uint16_t letter_of(uint32_t character)
{
	const size_t block = min_size(character / CODEPAGE_BLOCK, CODEPAGE_BLOCKS);

	return codepage_blocks[codepage_block_numbers[block]][character % CODEPAGE_BLOCK];
}

int codepage_find(uint32_t character)
{
	const uint16_t letter = letter_of(character);

	return letter & LETTER_EXACT || character - BY_NUMBER < GLYPH_COUNT ? (uint8_t)letter : -1;
}

static inline bool is_ascii(const uint8_t *bytes)
{
	uint64_t word;

	memcpy(&word, bytes, sizeof(word));
	return !(word & 0x8080808080808080);
}

static inline void put(void *out, bool whole_letters, size_t index, uint16_t letter)
{
	if (whole_letters)
		((uint16_t *)out)[index] = letter;
	else
		((uint8_t *)out)[index] = (uint8_t)letter;
}

/*
 * Gives whole letters, or only their glyphs. A mark changes what came before it, so each character
 * is read once, and costs the same few look-ups whatever it is.
 */
static inline __attribute__((always_inline)) size_t take(struct span *text, void *out,
							 bool whole_letters, size_t room)
{
	const uint16_t takes_no_mark = whole_letters ? LETTER_CONTROL : 0;
	struct span rest = *text;
	uint16_t last = 0;
	size_t count = 0;

	while (min_size(rest.size, room - count) >= ASCII_RUN && is_ascii(rest.data)) {
#pragma GCC unroll 8
		for (int i = 0; i < ASCII_RUN; i++)
			put(out, whole_letters, count++, last = codepage_bytes[rest.data[i]]);
		rest = (struct span){ rest.data + ASCII_RUN, rest.size - ASCII_RUN };
	}
	while (rest.size > 0) {
		uint16_t letter = codepage_bytes[*rest.data];
		size_t size = 1;

		if (utf8_starts_sequence(rest)) {
			letter = letter_of(utf8_read_sequence(rest, &size));

			const int mark = letter >> LETTER_MARK_SHIFT;
			if (mark && count > 0 && !(last & takes_no_mark)) {
				letter = codepage_marked[mark - 1][last % (2 * LETTER_EXACT)];
				count--;
			}
		}
		if (count == room)
			break;
		put(out, whole_letters, count++, last = letter);
		rest = (struct span){ rest.data + size, rest.size - size };
	}
	*text = rest;
	return count;
}

size_t codepage_take_letters(struct span *text, uint16_t *letters, size_t room)
{
	return take(text, letters, true, room);
}

uint8_t codepage_take(struct span *text)
{
	uint8_t glyph = 0;

	take(text, &glyph, false, 1);
	return glyph;
}

size_t codepage_from_utf8(struct span text, uint8_t *glyphs, size_t room)
{
	return take(&text, glyphs, false, room);
}

uint32_t codepage_character(uint8_t glyph)
{
	return codepage_characters[glyph] ? codepage_characters[glyph]
					  : BY_NUMBER + (uint32_t)glyph;
}

size_t codepage_to_utf8(const uint8_t *glyphs, size_t count, uint8_t *text)
{
	size_t used = 0;

	for (size_t i = 0; i < count; i++)
		used += utf8_put(codepage_character(glyphs[i]), text + used);
	return used;
}
