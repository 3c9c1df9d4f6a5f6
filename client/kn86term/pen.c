#include "client/kn86term/pen.h"

enum {
	BLACK = 0,
	WHITE = 7,
	BRIGHT = 8, /* plus one of the first eight */
	FIRST_IN_CUBE = 16,
	CUBE_SIDE = 6,
	FIRST_GREY = FIRST_IN_CUBE + CUBE_SIDE * CUBE_SIDE * CUBE_SIDE,

	DULL = 160, /* the red and the green of a dull colour are both below this */
};

/* Green counts for most, as in the eye, but not so much that red and blue vanish. */
static struct colour mix(int red, int green, int blue)
{
	return (struct colour){ .brightness = (uint8_t)((2 * red + 5 * green + blue + 7) / 8),
				.dull = red < DULL && green < DULL };
}

/* xterm's palette. */
static struct colour colour_of(int index)
{
	static const uint8_t named[FIRST_IN_CUBE][3] = {
		{ 0, 0, 0 },	   { 205, 0, 0 },   { 0, 205, 0 },   { 205, 205, 0 },
		{ 0, 0, 238 },	   { 205, 0, 205 }, { 0, 205, 205 }, { 229, 229, 229 },
		{ 127, 127, 127 }, { 255, 0, 0 },   { 0, 255, 0 },   { 255, 255, 0 },
		{ 92, 92, 255 },   { 255, 0, 255 }, { 0, 255, 255 }, { 255, 255, 255 },
	};
	static const uint8_t steps[CUBE_SIDE] = { 0, 95, 135, 175, 215, 255 };
	const int place = index - FIRST_IN_CUBE, grey = 8 + 10 * (index - FIRST_GREY);

	if (index < FIRST_IN_CUBE)
		return mix(named[index][0], named[index][1], named[index][2]);
	if (index >= FIRST_GREY)
		return mix(grey, grey, grey);
	return mix(steps[place / CUBE_SIDE / CUBE_SIDE], steps[place / CUBE_SIDE % CUBE_SIDE],
		   steps[place % CUBE_SIDE]);
}

void pen_reset(struct pen *pen)
{
	*pen = (struct pen){ .foreground = colour_of(WHITE), .background = colour_of(BLACK) };
}

static int byte_of(long argument)
{
	return (int)(CSI_ARG_OR(argument, 0) & UINT8_MAX);
}

/* Reads 5;INDEX or 2;RED;GREEN;BLUE, and returns how many arguments that took. */
static int take_colour(const long arguments[], int count, struct colour *colour)
{
	if (count >= 2 && CSI_ARG(arguments[0]) == 5) {
		*colour = colour_of(byte_of(arguments[1]));
		return 2;
	}
	if (count < 4 || CSI_ARG(arguments[0]) != 2)
		return count;

	/* With colons, a colour space may come first. */
	const int taken = count > 4 && CSI_ARG_HAS_MORE(arguments[3]) ? 5 : 4;
	const long *rgb = arguments + taken - 3;
	*colour = mix(byte_of(rgb[0]), byte_of(rgb[1]), byte_of(rgb[2]));
	return taken;
}

/* The codes from 22 to 28 undo those from 2 to 8. */
static void select_attribute(struct pen *pen, int code)
{
	bool *const attributes[] = { [1] = &pen->bold,	    [2] = &pen->faint, [3] = &pen->italic,
				     [4] = &pen->underline, [5] = &pen->blink, [7] = &pen->reverse,
				     [8] = &pen->concealed, [9] = NULL };

	if (code == 22)
		pen->bold = false;
	if (code == 21)
		pen->underline = true;
	else if (code / 10 != 1 && attributes[code % 10])
		*attributes[code % 10] = code < 10;
}

static void select_code(struct pen *pen, int code)
{
	const int kind = code / 10, colour = code % 10;

	if (code == 0)
		pen_reset(pen);
	else if (kind < 3)
		select_attribute(pen, code);
	else if (kind == 3)
		pen->foreground = colour_of(colour < BRIGHT ? colour : WHITE);
	else if (kind == 4)
		pen->background = colour_of(colour < BRIGHT ? colour : BLACK);
	else if (kind == 9 && colour < BRIGHT)
		pen->foreground = colour_of(BRIGHT + colour);
	else if (kind == 10 && colour < BRIGHT)
		pen->background = colour_of(BRIGHT + colour);
}

static bool is_dim(const struct pen *pen)
{
	return pen->faint || pen->concealed || (pen->foreground.dull && pen->background.dull) ||
	       (!pen->bold && (pen->italic || pen->underline));
}

void pen_select(struct pen *pen, const long arguments[], int count)
{
	struct colour of_underline;

	for (int i = 0; i < count; i++) {
		const int code = (int)CSI_ARG_OR(arguments[i], 0), left = count - i - 1;

		if (code == 38 || code == 48 || code == 58)
			i += take_colour(arguments + i + 1, left,
					 code == 38   ? &pen->foreground
					 : code == 48 ? &pen->background
						      : &of_underline);
		else if (code == 4 && CSI_ARG_HAS_MORE(arguments[i]) && left > 0)
			pen->underline = CSI_ARG(arguments[i + 1]) != 0;
		else
			select_code(pen, code);
		while (i < count - 1 && CSI_ARG_HAS_MORE(arguments[i]))
			i++;
	}
	pen->cell.ground = (pen->reverse ? pen->foreground : pen->background).brightness;
	pen->cell.flags = (is_dim(pen) ? CELL_DIM : 0) | (pen->blink ? CELL_BLINK : 0);
}
