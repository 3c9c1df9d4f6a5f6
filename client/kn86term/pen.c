#include "client/kn86term/pen.h"

enum {
	BLACK = 0,
	WHITE = 7,
	BRIGHT = 8, /* plus one of the first eight */
	FIRST_IN_CUBE = 16,
	CUBE_SIDE = 6,
	FIRST_GREY = FIRST_IN_CUBE + CUBE_SIDE * CUBE_SIDE * CUBE_SIDE,

	FULL_CONTRAST = 135, /* between xterm's grey and its green, on black */
	PAGE_SHARE = 4, /* the default ground is the page while it has a quarter of the cells */
};

/* Green counts for most, as in the eye, but not so much that red and blue vanish. */
#define BRIGHTNESS(red, green, blue) (uint8_t)((2 * (red) + 5 * (green) + (blue) + 7) / 8)

/* xterm's palette. */
static uint8_t brightness_of(int colour)
{
	static const uint8_t named[FIRST_IN_CUBE] = {
		BRIGHTNESS(0, 0, 0),	   BRIGHTNESS(205, 0, 0),     BRIGHTNESS(0, 217, 0),
		BRIGHTNESS(205, 205, 0),   BRIGHTNESS(0, 0, 238),     BRIGHTNESS(205, 0, 205),
		BRIGHTNESS(0, 205, 205),   BRIGHTNESS(229, 229, 229), BRIGHTNESS(127, 127, 127),
		BRIGHTNESS(255, 0, 0),	   BRIGHTNESS(0, 255, 0),     BRIGHTNESS(255, 255, 0),
		BRIGHTNESS(92, 92, 255),   BRIGHTNESS(255, 0, 255),   BRIGHTNESS(0, 255, 255),
		BRIGHTNESS(255, 255, 255),
	};
	static const uint8_t steps[CUBE_SIDE] = { 0, 95, 135, 175, 215, 255 };
	const int place = colour - FIRST_IN_CUBE;

	if (colour < FIRST_IN_CUBE)
		return named[colour];
	if (colour >= FIRST_GREY)
		return (uint8_t)(8 + 10 * (colour - FIRST_GREY));
	return BRIGHTNESS(steps[place / CUBE_SIDE / CUBE_SIDE],
			  steps[place / CUBE_SIDE % CUBE_SIDE], steps[place % CUBE_SIDE]);
}

void pen_reset(struct pen *pen)
{
	*pen = (struct pen){ .foreground = brightness_of(WHITE) };
}

static int byte_of(long argument)
{
	return (int)(CSI_ARG_OR(argument, 0) & UINT8_MAX);
}

/* Reads 5;INDEX or 2;RED;GREEN;BLUE, and returns how many arguments that took. */
static int take_colour(const long arguments[], int count, uint8_t *brightness)
{
	if (count >= 2 && CSI_ARG(arguments[0]) == 5) {
		*brightness = brightness_of(byte_of(arguments[1]));
		return 2;
	}
	if (count < 4 || CSI_ARG(arguments[0]) != 2)
		return count;

	/* With colons, a colour space may come first. */
	const int taken = count > 4 && CSI_ARG_HAS_MORE(arguments[3]) ? 5 : 4;
	const long *rgb = arguments + taken - 3;
	*brightness = BRIGHTNESS(byte_of(rgb[0]), byte_of(rgb[1]), byte_of(rgb[2]));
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
		pen->foreground = brightness_of(colour < BRIGHT ? colour : WHITE);
	else if (kind == 4)
		pen->background = brightness_of(colour < BRIGHT ? colour : BLACK);
	else if (kind == 9 && colour < BRIGHT)
		pen->foreground = brightness_of(BRIGHT + colour);
	else if (kind == 10 && colour < BRIGHT)
		pen->background = brightness_of(BRIGHT + colour);
}

static bool is_dim(const struct pen *pen)
{
	const int contrast = abs(pen->foreground - pen->background);

	if (pen->faint || pen->concealed || contrast == 0)
		return true;
	return !pen->bold && (pen->italic || pen->underline || contrast < FULL_CONTRAST);
}

void pen_select(struct pen *pen, const long arguments[], int count)
{
	uint8_t of_underline;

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
	pen->cell.ground = pen->reverse ? pen->foreground : pen->background;
	pen->cell.flags = (is_dim(pen) ? CELL_DIM : 0) | (pen->blink ? CELL_BLINK : 0);
}

struct shading shading_of(const struct screen *screen)
{
	int cells[UINT8_MAX + 1] = { 0 };
	struct shading shading = { 0 };

	for (int row = 0; row < ROWS; row++) {
		const struct line *line = screen_in_view(screen, row);

		for (int col = 0; col < COLS; col++)
			cells[line->cells[col].ground]++;
	}
	for (int ground = 0; ground <= UINT8_MAX && cells[0] < ROWS * COLS / PAGE_SHARE; ground++)
		if (cells[ground] > cells[shading.page])
			shading.page = (uint8_t)ground;
	for (int ground = 0; ground <= UINT8_MAX; ground++)
		if (cells[ground] && ground != shading.page)
			shading.brightest = (uint8_t)ground;
	return shading;
}

unsigned shading_attrs(struct shading shading, struct cell cell)
{
	const unsigned blink = cell.flags & CELL_BLINK ? KN86_ATTR_BLINK : 0;

	if (cell.ground == shading.page)
		return blink | (cell.flags & CELL_DIM ? KN86_ATTR_DIM : 0);
	return blink | KN86_ATTR_INVERT | (cell.ground == shading.brightest ? 0 : KN86_ATTR_DIM);
}
