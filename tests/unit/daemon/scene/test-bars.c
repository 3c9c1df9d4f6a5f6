/* The bars and the OLED as time passes, and that each says truly when it will next change. */
#include "daemon/scene/picture.h"
#include "protocol/codepage.h"
#include "tests/unit/unit.h"

#define LONG_TEXT "0123456789abcdefghijklmnopqrstuvWXY"

static const char *oled_row(const struct scene *scene, int64_t frame, int row)
{
	static char text[KN86_OLED_COLS * UTF8_MAX + 1];
	struct oled_text oled;

	scene_compose_oled(scene, (struct moment){ frame, frame }, &oled);
	size_t size = codepage_to_utf8(oled.rows[row], KN86_OLED_COLS, (uint8_t *)text);
	while (size > 0 && text[size - 1] == ' ')
		size--;
	text[size] = '\0';
	return text;
}

static void set_timer(struct scene *scene, enum kn86_timer timer, uint32_t seconds, int64_t frame)
{
	const struct message command = { .type = COMMAND_STATUS_SET_TIMER,
					 .choice = timer,
					 .count = seconds };
	struct refusal refusal;

	ck_assert(bars_set(&scene->bars, &command, frame, &refusal));
}

/* Each is set at frame 7. */
static const struct {
	enum kn86_timer timer;
	uint32_t seconds;
	int64_t frame;
	const char *row;
} timers[] = {
	{ KN86_TIMER_CLOCK, 0, 59, "\ue011-- T:000000 KN-86 TERM" },
	{ KN86_TIMER_CLOCK, 0, INT64_C(0x6b3fa2c1) * 60, "\ue011-- T:3FA2C1 KN-86 TERM" },
	{ KN86_TIMER_UP, 265, 66, "\ue011-- T+04:25 KN-86 TERM" },
	{ KN86_TIMER_UP, 265, 67, "\ue011-- T+04:26 KN-86 TERM" },
	{ KN86_TIMER_UP, 5999, 7, "\ue011-- T+99:59 KN-86 TERM" },
	{ KN86_TIMER_UP, 5999, 67, "\ue011-- T+1:40:00 KN-86 TERM" },
	{ KN86_TIMER_UP, UINT32_MAX, 7, "\ue011-- T+1193046:28:15 KN-86 TERM" },
	{ KN86_TIMER_DOWN, 335, 67, "\ue011-- 05:34▼ KN-86 TERM" },
	{ KN86_TIMER_DOWN, 2, 1000, "\ue011-- 00:00▼ KN-86 TERM" },
	{ KN86_TIMER_OFF, 0, 7, "\ue011-- KN-86 TERM" },
};

START_TEST(the_timer_reads_as_documented)
{
	struct scene scene;

	scene_init(&scene);
	set_timer(&scene, timers[_i].timer, timers[_i].seconds, 7);
	ck_assert_str_eq(oled_row(&scene, timers[_i].frame, OLED_STATUS), timers[_i].row);
}
END_TEST

static const struct {
	int frame;
	char first;
} ticks[] = {
	{ 0, '0' },   { 59, '0' },  { 60, '1' },  { 89, '1' },	{ 90, '2' },
	{ 120, '3' }, { 179, '3' }, { 180, '0' }, { 240, '1' },
};

START_TEST(long_text_scrolls_and_rests_at_each_end)
{
	struct scene scene;

	scene_init(&scene);
	oled_set_firmware_context(&scene.oled, span_of(LONG_TEXT), OWNER_DECK, 11);
	oled_set_firmware_context(&scene.oled, span_of(LONG_TEXT), OWNER_DECK,
				  11 + ticks[_i].frame);
	ck_assert_int_eq(oled_row(&scene, 11 + ticks[_i].frame, OLED_CONTEXT)[0], ticks[_i].first);
}
END_TEST

struct sight {
	struct grid grid;
	struct oled_text oled;
};

static int64_t look(const struct scene *scene, int64_t frame, struct sight *sight)
{
	const struct moment now = { frame, frame + 17 };
	struct picture picture;
	const int64_t changes = scene_compose(scene, now, &picture);

	sight->grid = picture.grid;
	return min_int64(changes, scene_compose_oled(scene, now, &sight->oled));
}

static const struct {
	enum kn86_timer timer;
	bool blinks, scrolls, blank;
	int wakes; /* in ten seconds */
} rests[] = {
	{ KN86_TIMER_CLOCK, .wakes = 10 },
	{ KN86_TIMER_UP, .wakes = 10 },
	{ KN86_TIMER_DOWN, .wakes = 3 },
	{ KN86_TIMER_OFF, .wakes = 0 },
	{ KN86_TIMER_OFF, .blinks = true, .wakes = 30 },
	{ KN86_TIMER_OFF, .scrolls = true, .wakes = 20 },
	{ KN86_TIMER_CLOCK, .blinks = true, .scrolls = true, .blank = true, .wakes = 0 },
};

START_TEST(nothing_changes_before_the_frame_announced)
{
	struct sight drawn, now;
	struct scene scene;
	int wakes = 0;

	scene_init(&scene);
	set_timer(&scene, rests[_i].timer, 3, 0);
	scene.blank = rests[_i].blank;
	if (rests[_i].blinks)
		scene.layer.shown.cells[3][3] = 'x' | CELL_BLINK;
	if (rests[_i].scrolls)
		oled_set_firmware_context(&scene.oled, span_of(LONG_TEXT), OWNER_DECK, 0);

	int64_t due = look(&scene, 0, &drawn);
	for (int frame = 1; frame <= 10 * KN86_FRAME_RATE; frame++) {
		if (frame == due) {
			due = look(&scene, frame, &drawn);
			wakes++;
		}
		look(&scene, frame, &now);
		ck_assert_msg(memcmp(&now, &drawn, sizeof(now)) == 0, "frame %d was missed", frame);
	}
	ck_assert_int_eq(wakes, rests[_i].wakes);
}
END_TEST

void add_tests(TCase *tests)
{
	add_table_test(tests, the_timer_reads_as_documented, timers);
	add_table_test(tests, long_text_scrolls_and_rests_at_each_end, ticks);
	add_table_test(tests, nothing_changes_before_the_frame_announced, rests);
}
