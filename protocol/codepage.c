#include "protocol/codepage.h"

#include <stdbool.h>

#include "protocol/codepage-table.h"

enum {
	BY_NUMBER = 0xe000, /* plus a code */
	UNKNOWN = '?',
	STRIKE_THROUGH = 0x338,
	FIRST_MARK_LEAD = 0xcc, /* no combining mark starts with a lower byte */
};

/* The glyphs that are also a plain character and a combining accent. */
static const struct accent {
	uint32_t mark;
	const wchar_t *plain, *accented;
} accents[] = {
	{ 0x300, L"AEIOUaei", L"ÀÈÌÒÙàèì" },
	{ 0x301, L"AEIOUYaei", L"ÁÉÍÓÚÝáéí" },
	{ 0x302, L"AEIOUaei", L"ÂÊÎÔÛâêî" },
	{ 0x303, L"ANOa", L"ÃÑÕã" },
	{ 0x308, L"AEIOUaei", L"ÄËÏÖÜäëï" },
	{ 0x30a, L"Aa", L"Åå" },
	{ 0x327, L"Cc", L"Çç" },
};

static bool within(uint32_t character, uint32_t first, uint32_t last)
{
	return character >= first && character <= last;
}

static bool is_accent(uint32_t character)
{
	return within(character, 0x300, 0x36f) || within(character, 0x1ab0, 0x1aff) ||
	       within(character, 0x1dc0, 0x1dff) || within(character, 0x20d0, 0x20ff) ||
	       within(character, 0x3099, 0x309a) || within(character, 0xfe20, 0xfe2f);
}

/* These choose between styles of the character before, as in an emoji heart. */
static bool is_variation_selector(uint32_t character)
{
	return within(character, 0xfe00, 0xfe0f);
}

int codepage_find(uint32_t character)
{
	if (character < 0x80)
		return within(character, ' ', '~') ? (int)character : -1;
	if (within(character, BY_NUMBER, BY_NUMBER + GLYPH_COUNT - 1))
		return (int)(character - BY_NUMBER);

	const wchar_t *found = wmemchr(characters, (wchar_t)character, GLYPH_COUNT);
	return found ? (int)(found - characters) : -1;
}

static uint8_t nearest_glyph(uint32_t character)
{
	const int exact = codepage_find(character);

	if (exact >= 0)
		return (uint8_t)exact;

	const wchar_t *found = character < 0x80 ? NULL : wcschr(look_alikes, (wchar_t)character);
	if (!found)
		return UNKNOWN;
	while (found[-1] != L'\n')
		found--;
	return (uint8_t)codepage_find(*found);
}

/* The page's own accented character where it has one, and otherwise the plain one. */
static uint32_t add_accent(uint32_t character, uint32_t mark, bool first)
{
	/* Dropping this mark would turn "not less than" into its opposite. */
	if (mark == STRIKE_THROUGH)
		return first && character == '=' ? L'≠' : UNKNOWN;
	/* Two tone marks are the grave and the acute under other numbers. */
	if (within(mark, 0x340, 0x341))
		mark -= 0x40;

	for (size_t i = 0; i < ARRAY_LENGTH(accents); i++) {
		const struct accent *const accent = &accents[i];
		const wchar_t *const plain = wcschr(accent->plain, (wchar_t)character);
		const wchar_t *const accented = wcschr(accent->accented, (wchar_t)character);

		if (accented)
			return accent->plain[accented - accent->accented];
		if (plain && first && mark == accent->mark)
			return accent->accented[plain - accent->plain];
	}
	return character;
}

static uint8_t take_any(struct span *text)
{
	uint32_t character = utf8_take(text);
	bool first = true;

	while (text->size > 0 && text->data[0] >= FIRST_MARK_LEAD) {
		struct span rest = *text;
		const uint32_t mark = utf8_take(&rest);

		if (is_accent(mark)) {
			character = add_accent(character, mark, first);
			first = false;
		} else if (!is_variation_selector(mark)) {
			break;
		}
		*text = rest;
	}
	return nearest_glyph(character);
}

static inline uint8_t take(struct span *text)
{
	const uint8_t byte = text->data[0];

	if (within(byte, ' ', '~') && (text->size == 1 || text->data[1] < FIRST_MARK_LEAD)) {
		*text = (struct span){ text->data + 1, text->size - 1 };
		return byte;
	}

	/* With a copy, the caller's span can stay in registers. */
	struct span rest = *text;
	const uint8_t glyph = take_any(&rest);
	*text = rest;
	return glyph;
}

uint8_t codepage_take(struct span *text)
{
	return take(text);
}

size_t codepage_from_utf8(struct span text, uint8_t *glyphs, size_t room)
{
	size_t count = 0;

	while (text.size > 0 && count < room)
		glyphs[count++] = take(&text);
	return count;
}

uint32_t codepage_character(uint8_t glyph)
{
	return characters[glyph] ? (uint32_t)characters[glyph] : BY_NUMBER + (uint32_t)glyph;
}

size_t codepage_to_utf8(const uint8_t *glyphs, size_t count, uint8_t *text)
{
	size_t used = 0;

	for (size_t i = 0; i < count; i++)
		used += utf8_put(codepage_character(glyphs[i]), text + used);
	return used;
}
