#include <png.h>
#include <stdlib.h>

#include "client/picture/load.h"
#include "tests/unit/unit.h"

enum {
	W = 13,
	H = 11,
	LARGEST_PIXEL = 8,
};

static const struct png_kind {
	int colour, depth;
} kinds[] = {
	{ PNG_COLOR_TYPE_GRAY, 1 },	   { PNG_COLOR_TYPE_GRAY, 2 },
	{ PNG_COLOR_TYPE_GRAY, 4 },	   { PNG_COLOR_TYPE_GRAY, 8 },
	{ PNG_COLOR_TYPE_GRAY, 16 },	   { PNG_COLOR_TYPE_PALETTE, 1 },
	{ PNG_COLOR_TYPE_PALETTE, 2 },	   { PNG_COLOR_TYPE_PALETTE, 4 },
	{ PNG_COLOR_TYPE_PALETTE, 8 },	   { PNG_COLOR_TYPE_RGB, 8 },
	{ PNG_COLOR_TYPE_RGB, 16 },	   { PNG_COLOR_TYPE_GRAY_ALPHA, 8 },
	{ PNG_COLOR_TYPE_GRAY_ALPHA, 16 }, { PNG_COLOR_TYPE_RGB_ALPHA, 8 },
	{ PNG_COLOR_TYPE_RGB_ALPHA, 16 },
};

static const struct {
	const char *file, *bits, *problem;
} pbms[] = {
	{ "P1 3 2 010 110", "\xa0\x20", NULL },
	{ "P1\r\n# by hand\r\n3\t2\r\n0 1 0 # one\r\n1 1 0", "\xa0\x20", NULL },
	{ "P4\n#\n3 2\n\x5f\xdf", "\xa0\x20", NULL },
	{ "P4 8 2\n\n#", "\xf5\xdc", NULL },
	{ "P4 8 2\n\n", NULL, "ends too soon" },
	{ "P1 2 1 0 2 ", NULL, "pixel 2 of row 1" },
	{ "P1 -1 1 0", NULL, "no width and height" },
	{ "P1 0 1 0", NULL, "from 1 to 32768" },
	{ "P4 4294967297 1 x", NULL, "from 1 to 32768" },
	{ "P4 2000 2000 x", NULL, "too large for a sprite" },
	{ "P5 1 1 255 x", NULL, "not a PNG" },
	{ "\x89PNG\n\x1a\n and so on", NULL, "bad PNG" },
	{ "\x89PNG\r\n\x1a\n", NULL, "ends too soon" },
};

static bool read_bytes(struct picture *picture, struct span bytes)
{
	FILE *const file = fmemopen((void *)bytes.data, bytes.size, "r");

	ck_assert_ptr_nonnull(file);

	const bool read = picture_read(picture, file);
	fclose(file);
	return read;
}

static bool bit_at(const struct picture *picture, struct span bits, int x, int y)
{
	return bits.data[bits_size(picture->w, y) + x / 8] & 0x80 >> x % 8;
}

static bool is_white(int x, int y)
{
	return (x * x + 3 * y) % 5 < 2;
}

/* White and black; with transparency, the black is clear. */
static void write_png(FILE *file, struct png_kind kind, int interlace, bool transparent)
{
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
	png_infop info = png_create_info_struct(png);
	const bool indexed = kind.colour == PNG_COLOR_TYPE_PALETTE;
	const bool has_alpha = kind.colour & PNG_COLOR_MASK_ALPHA;
	const int sample = kind.depth == 16 ? 2 : 1;
	const int white = indexed ? 1 : (1 << min_int(kind.depth, 8)) - 1;
	uint8_t pixels[H][W * LARGEST_PIXEL], *rows[H];

	png_init_io(png, file);
	png_set_IHDR(png, info, W, H, kind.depth, kind.colour, interlace, 0, 0);
	if (indexed)
		png_set_PLTE(png, info, (png_color[]){ { 0, 0, 0 }, { FULL, FULL, FULL } }, 2);
	if (transparent && !has_alpha)
		png_set_tRNS(png, info, (uint8_t[]){ 0 }, 1, &(png_color_16){ 0 });
	png_write_info(png, info);
	png_set_packing(png);

	const int size = png_get_channels(png, info) * sample;
	for (int y = 0; y < H; y++) {
		rows[y] = pixels[y];
		for (int x = 0; x < W; x++) {
			memset(&pixels[y][x * size], is_white(x, y) ? white : 0, size);
			if (has_alpha && !transparent)
				memset(&pixels[y][(x + 1) * size - sample], FULL, sample);
		}
	}
	png_write_image(png, rows);
	png_write_end(png, info);
	png_destroy_write_struct(&png, &info);
}

START_TEST(every_kind_of_png_gives_the_same_bits)
{
	const bool transparent = _i & 1;
	struct picture picture = { 0 };
	FILE *const file = tmpfile();

	ck_assert_ptr_nonnull(file);
	write_png(file, kinds[_i / 4], _i & 2 ? PNG_INTERLACE_ADAM7 : PNG_INTERLACE_NONE,
		  transparent);
	ck_assert_int_eq(fseek(file, 0, SEEK_SET), 0);
	ck_assert_msg(picture_read(&picture, file), "%s", picture.problem);
	ck_assert(picture.w == W && picture.h == H);
	for (int i = 0; i < W * H; i++)
		ck_assert(bit_at(&picture, picture.bits, i % W, i / W) == is_white(i % W, i / W));
	ck_assert_uint_eq(picture.mask.size, transparent ? picture.bits.size : 0);
	ck_assert_mem_eq(picture.mask.data, picture.bits.data, picture.mask.size);
	picture_free(&picture);
	fclose(file);
}
END_TEST

START_TEST(a_file_gives_its_bits_or_the_cause)
{
	struct picture picture = { 0 };

	ck_assert(read_bytes(&picture, span_of(pbms[_i].file)) == !pbms[_i].problem);
	if (pbms[_i].problem)
		ck_assert_msg(strstr(picture.problem, pbms[_i].problem), "%s", picture.problem);
	else
		ck_assert_mem_eq(picture.bits.data, pbms[_i].bits, 2);
	picture_free(&picture);
}
END_TEST

START_TEST(dithering_keeps_the_brightness)
{
	enum {
		SIDE = 100
	};
	const int grey = _i * FULL / 5;
	struct picture picture = { 0 };
	int lit = 0;

	ck_assert(picture_begin(&picture, SIDE, SIDE));
	for (int i = 0; i < SIDE * SIDE; i++)
		picture_add(&picture, i % SIDE, i / SIDE, (uint8_t)grey, FULL);
	picture_dither(&picture);
	for (int i = 0; i < SIDE * SIDE; i++)
		lit += bit_at(&picture, picture.bits, i % SIDE, i / SIDE);
	ck_assert_int_le(abs(lit - SIDE * SIDE * grey / FULL), SIDE);
	picture_free(&picture);
}
END_TEST

static const struct {
	int w, h, shown_w, shown_h;
} fits[] = {
	{ 7, 5, 7, 5 },
	{ KN86_WIDTH, KN86_HEIGHT, KN86_WIDTH, KN86_HEIGHT },
	{ 2 * KN86_WIDTH, 100, KN86_WIDTH, 50 },
	{ 300, 3 * KN86_HEIGHT, 100, KN86_HEIGHT },
	{ PICTURE_MAX_SIDE, PICTURE_MAX_SIDE, KN86_HEIGHT, KN86_HEIGHT },
	{ PICTURE_MAX_SIDE, 1, KN86_WIDTH, 1 },
};

START_TEST(a_large_picture_shrinks_and_keeps_its_shape)
{
	struct picture picture = { .use = PICTURE_FOR_SCREEN };

	ck_assert(picture_begin(&picture, fits[_i].w, fits[_i].h));
	ck_assert_int_eq(picture.w, fits[_i].shown_w);
	ck_assert_int_eq(picture.h, fits[_i].shown_h);
	picture_add(&picture, fits[_i].w - 1, fits[_i].h - 1, FULL, FULL);
	picture_dither(&picture);
	ck_assert(bit_at(&picture, picture.bits, picture.w - 1, picture.h - 1));
	picture_free(&picture);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, every_kind_of_png_gives_the_same_bits, 0,
			    4 * (int)ARRAY_LENGTH(kinds));
	add_table_test(tests, a_file_gives_its_bits_or_the_cause, pbms);
	tcase_add_loop_test(tests, dithering_keeps_the_brightness, 0, 6);
	add_table_test(tests, a_large_picture_shrinks_and_keeps_its_shape, fits);
}
