#include "client/picture/screen.h"
#include "tests/unit/unit.h"

enum {
	RUN = 4
};

static const struct {
	enum pixel_format format;
	const char *pixels, *rgb;
} formats[] = {
	{ PIXEL_XRGB8888, "\x20\xa0\xe6\xff\0\0\0\xff\1\2\3\0\xff\xff\xff\0",
	  "\xe6\xa0\x20\0\0\0\3\2\1\xff\xff\xff" },
	{ PIXEL_RGB565, "\x00\xf8\xe0\x07\x1f\x00\x04\xe5",
	  "\xff\0\0\0\xff\0\0\0\xff\xe7\xa2\x21" },
	{ PIXEL_INDEX2, "\x63", "\x33\xf1\x33\x19\x78\x19\0\0\0\0\0\0" },
};

static struct message last_pixels_of_oled(int row)
{
	return (struct message){
		.type = EVENT_PIXELS,
		.panel = PANEL_OLED,
		.choice = formats[row].format,
		.rgb = 0x33f133,
		.x = OLED_WIDTH - RUN,
		.y = OLED_HEIGHT - 1,
		.w = RUN,
		.h = 1,
		.bits = { (const uint8_t *)formats[row].pixels,
			  pixel_bytes(formats[row].format, RUN) },
	};
}

START_TEST(each_format_becomes_rgb)
{
	const struct message event = last_pixels_of_oled(_i);
	struct screen screen;

	ck_assert(screen_init(&screen, PANEL_OLED));
	ck_assert(screen_apply(&screen, &event));
	ck_assert_mem_eq(screen.rgb + (OLED_WIDTH * OLED_HEIGHT - RUN) * SCREEN_PIXEL_SIZE,
			 formats[_i].rgb, RUN * SCREEN_PIXEL_SIZE);
	screen_free(&screen);
}
END_TEST

START_TEST(an_event_that_does_not_fit_is_refused)
{
	struct message bad[7];
	struct screen screen;

	for (size_t i = 0; i < ARRAY_LENGTH(bad); i++)
		bad[i] = last_pixels_of_oled(0);
	bad[0].x++;
	bad[1].y++;
	bad[2].x = -1;
	bad[3].y = -1;
	bad[4].bits.size--;
	bad[5].panel = PANEL_PRIMARY;
	bad[6].type = EVENT_ROW;

	ck_assert(screen_init(&screen, PANEL_OLED));
	for (size_t i = 0; i < ARRAY_LENGTH(bad); i++)
		ck_assert_msg(!screen_apply(&screen, &bad[i]), "event %zu was taken", i);
	screen_free(&screen);
}
END_TEST

void add_tests(TCase *tests)
{
	add_table_test(tests, each_format_becomes_rgb, formats);
	tcase_add_test(tests, an_event_that_does_not_fit_is_refused);
}
