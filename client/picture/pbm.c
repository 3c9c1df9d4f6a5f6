#include <ctype.h>

#include "client/picture/formats.h"

/* A comment reads as the line ending that closes it. */
static int next_character(FILE *file)
{
	int character = getc(file);

	if (character == '#')
		while (character != EOF && character != '\n' && character != '\r')
			character = getc(file);
	return character;
}

static int next_mark(FILE *file)
{
	int character;

	do
		character = next_character(file);
	while (isspace(character));
	return character;
}

/* Takes the one blank that ends the number too. */
static bool read_side(FILE *file, uint32_t *side)
{
	int character = next_mark(file);

	if (!isdigit(character))
		return false;
	for (*side = 0; isdigit(character); character = next_character(file))
		if (*side <= PICTURE_MAX_SIDE)
			*side = *side * 10 + (character - '0');
	return isspace(character);
}

static bool read_row(struct picture *picture, FILE *file, bool plain, int y)
{
	int byte = 0;

	for (int x = 0; x < picture->source_w; x++) {
		if (plain || x % 8 == 0)
			byte = plain ? next_mark(file) : getc(file);
		if (byte == EOF || (plain && byte != '0' && byte != '1'))
			return picture_fail(picture, "pixel %d of row %d is not 0 or 1", x + 1,
					    y + 1);

		const bool black = plain ? byte == '1' : byte & 0x80 >> x % 8;
		picture_add(picture, x, y, black ? 0 : FULL, FULL);
	}
	return true;
}

bool picture_read_pbm(struct picture *picture, FILE *file)
{
	const int kind = getc(file) == 'P' ? getc(file) : 0;
	uint32_t w, h;

	if (kind != '1' && kind != '4')
		return picture_fail(picture, "not a PNG, or a PBM of type P1 or P4");
	if (!read_side(file, &w) || !read_side(file, &h))
		return picture_fail(picture, "the PBM has no width and height");
	if (!picture_begin(picture, w, h))
		return false;
	for (int y = 0; y < picture->source_h; y++)
		if (!read_row(picture, file, kind == '1', y))
			return false;
	return true;
}
