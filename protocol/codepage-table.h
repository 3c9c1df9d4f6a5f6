/* The data of codepage.c, which codepage.awk makes from codepage.txt. */
#ifndef KN86_CODEPAGE_TABLE_H
#define KN86_CODEPAGE_TABLE_H

#include "protocol/codepage.h"
#include "protocol/geometry.h"

enum {
	CODEPAGE_BLOCK = 64, /* characters */
	CODEPAGE_BLOCKS = (UINT16_MAX + 1) / CODEPAGE_BLOCK,
};

/* By code; zero where the glyph has no character of its own. */
extern const uint16_t codepage_characters[GLYPH_COUNT];

/* The letter of a byte that stands alone. */
extern const uint16_t codepage_bytes[UINT8_MAX + 1];
/* The letter of any character. The last number is for all past U+FFFF. */
extern const uint8_t codepage_block_numbers[CODEPAGE_BLOCKS + 1];
extern const uint16_t codepage_blocks[][CODEPAGE_BLOCK];
/* What each kind of mark, from the first, makes of the letter before it. */
extern const uint16_t codepage_marked[][2 * LETTER_EXACT];

#endif
