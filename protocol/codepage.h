/* The KN-86 Code Page, to and from UTF-8. See kn86-codepage(7). */
#ifndef KN86_CODEPAGE_H
#define KN86_CODEPAGE_H

#include "protocol/utf8.h"

/* A letter is a character that has been looked up: its glyph, and these above it. */
enum letter_bits {
	LETTER_EXACT = 0x100,	  /* the glyph's own character, and no look-alike */
	LETTER_CONTROL_SHIFT = 9, /* an enum letter_control */
	LETTER_CONTROL = 3 << LETTER_CONTROL_SHIFT,
	LETTER_MARK_SHIFT = 12, /* which kind of combining mark it is, if any */
};

enum letter_control {
	CONTROL_NONE,
	CONTROL_TAB,
	CONTROL_RETURN,
	CONTROL_NEWLINE,
};

/* For text-print, in which a control takes no accent. Returns how many letters it took. */
size_t codepage_take_letters(struct span *text, uint16_t *letters, size_t room);
/* Takes one character, with any accents that follow it, off text that is not empty. */
uint8_t codepage_take(struct span *text);
/* Converts until the text or the room ends. Returns the number of glyphs. */
size_t codepage_from_utf8(struct span text, uint8_t *glyphs, size_t room);
/* Needs room for count * UTF8_MAX bytes, and returns those used. The result converts back. */
size_t codepage_to_utf8(const uint8_t *glyphs, size_t count, uint8_t *text);
uint32_t codepage_character(uint8_t glyph);
/* The code of exactly this character, with no look-alike, or -1. */
int codepage_find(uint32_t character);

#endif
