#include "tests/unit/daemon/render/reference.h"

/* The arms of 0x80 to 0x8a, and again of 0x8b to 0x95. */
static const char *const arms[] = { "lr",  "ud",  "rd",	 "ld",	"ru",  "lu",
				    "rud", "lud", "lrd", "lru", "lrud" };

static bool has(int line, char arm)
{
	return strchr(arms[(line - 0x80) % 11], arm);
}

bool reference_joins(int glyph)
{
	return glyph >= 0x80 && glyph <= 0xae && glyph != 0x9e && glyph != 0x9f;
}

int reference_meeting(int line, int glyph)
{
	char both[5] = "";
	int count = 0, met = 0;

	if (glyph < 0x80 || glyph > 0x95)
		return line;
	for (const char *arm = "lrud"; *arm; arm++)
		if (has(line, *arm) || has(glyph, *arm))
			both[count++] = *arm;
	while (strcmp(arms[met], both) != 0)
		met++;
	return met + (line >= 0x8b || glyph >= 0x8b ? 0x8b : 0x80);
}

/* Each arm as a rectangle from the edge of the cell, through the rectangle where the arms meet. */
static bool in_arms(int line, int x, int y, int left, int top, int right, int bottom)
{
	return (y >= top && y <= bottom && x >= (has(line, 'l') ? 0 : left) &&
		x <= (has(line, 'r') ? 11 : right)) ||
	       (x >= left && x <= right && y >= (has(line, 'u') ? 0 : top) &&
		y <= (has(line, 'd') ? 23 : bottom));
}

bool reference_joined_pixel(int glyph, int x, int y)
{
	static const char *const shades[][2] = { { "..#.", "#..." },
						 { "..##", "##.." },
						 { "##.#", ".###" } };
	static const int widths[] = { 2, 3, 5, 6, 8, 9, 11 };

	if (glyph <= 0x8a)
		return in_arms(glyph, x, y, 5, 10, 6, 11);
	if (glyph <= 0x95)
		return in_arms(glyph, x, y, 3, 8, 8, 13) && !in_arms(glyph, x, y, 5, 10, 6, 11);
	if (glyph <= 0x9d)
		return y >= 24 - 3 * (glyph - 0x95);
	if (glyph <= 0xa4)
		return ((bool[]){ y < 12, y >= 12, true, x < 6, x >= 6 })[glyph - 0xa0];
	if (glyph <= 0xa7)
		return shades[glyph - 0xa5][y / 2 % 2][x % 4] == '#';
	return x < widths[glyph - 0xa8];
}
