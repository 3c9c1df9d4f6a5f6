#include <png.h>

#include "client/picture/formats.h"

enum {
	RED,
	GREEN,
	BLUE,
	ALPHA,
	CHANNELS
};

static void on_error(png_structp png, png_const_charp text)
{
	picture_fail(png_get_error_ptr(png), "bad PNG: %s", text);
	png_longjmp(png, 1);
}

/* They concern colour profiles and the like, which one bit cannot show. */
static void on_warning(UNUSED png_structp png, UNUSED png_const_charp text)
{
}

/* The weights of ITU-R BT.709, in 256ths. */
static uint8_t luma(const uint8_t *pixel)
{
	return (uint8_t)((54 * pixel[RED] + 183 * pixel[GREEN] + 19 * pixel[BLUE] + 128) / 256);
}

/* An interlaced file is read as its seven small pictures, so that one row is all that is held. */
static void read_pass(struct picture *picture, png_structp png, struct rect grid)
{
	uint8_t row[PICTURE_MAX_SIDE * CHANNELS];

	for (int y = grid.y; grid.x < picture->source_w && y < picture->source_h; y += grid.h) {
		const uint8_t *pixel = row;

		png_read_row(png, row, NULL);
		for (int x = grid.x; x < picture->source_w; x += grid.w, pixel += CHANNELS)
			picture_add(picture, x, y, luma(pixel), pixel[ALPHA]);
	}
}

static bool read_pixels(struct picture *picture, png_structp png, png_infop info)
{
	/* Skips all but the chunks that make the pixels: compressed text can be huge. */
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_read_info(png, info);
	if (!picture_begin(picture, png_get_image_width(png, info),
			   png_get_image_height(png, info)))
		return false;
	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, FULL, PNG_FILLER_AFTER);
	png_read_update_info(png, info);

	if (png_get_interlace_type(png, info) == PNG_INTERLACE_NONE) {
		read_pass(picture, png, (struct rect){ 0, 0, 1, 1 });
		return true;
	}
	for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; pass++)
		read_pass(picture, png,
			  (struct rect){ PNG_PASS_START_COL(pass), PNG_PASS_START_ROW(pass),
					 PNG_PASS_COL_OFFSET(pass), PNG_PASS_ROW_OFFSET(pass) });
	return true;
}

/* Apart from the reading, so that the jump can clobber none of its variables. */
static bool read_or_fail(struct picture *picture, png_structp png, png_infop info)
{
	if (setjmp(png_jmpbuf(png)))
		return false;
	return read_pixels(picture, png, info);
}

bool picture_read_png(struct picture *picture, FILE *file)
{
	png_structp png =
		png_create_read_struct(PNG_LIBPNG_VER_STRING, picture, on_error, on_warning);
	png_infop info = png_create_info_struct(png);

	png_init_io(png, file);

	const bool read =
		info ? read_or_fail(picture, png, info) : picture_fail(picture, "out of memory");
	png_destroy_read_struct(&png, &info, NULL);
	return read;
}
