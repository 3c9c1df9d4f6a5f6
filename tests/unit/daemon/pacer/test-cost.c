/* What a frame costs, in pixels written, flips and allocations. */
#include <stdlib.h>

#include "tests/unit/daemon/rig.h"
#include "tests/unit/unit.h"

#define SEND(name, ...) \
	rig_send(deck, cartridge, &(struct message){ .type = COMMAND_##name, __VA_ARGS__ })

enum {
	SPRITE = 32,
};

static struct daemon *deck;
static int cartridge;
static int allocations;
static struct output_ops counting_ops;
static int flips, flipped_to;

/* The linker sends the project's own allocations here. */
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size), *__wrap_realloc(void *old, size_t size);

void *__wrap_malloc(size_t size)
{
	allocations++;
	return __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
	allocations++;
	return __real_calloc(count, size);
}

void *__wrap_realloc(void *old, size_t size)
{
	allocations++;
	return __real_realloc(old, size);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void count_flip(UNUSED struct output *output, int buffer, UNUSED const struct rect *damage,
		       UNUSED size_t count)
{
	flips++;
	flipped_to = buffer;
}

struct cost {
	int64_t pixels, flips;
};

static struct cost present(void)
{
	const struct compositor *compositor = &deck->compositor;
	const struct cost before = { compositor->renderer.pixels_written, flips };

	SEND(PRESENT, );
	SEND(SYNC, );
	return (struct cost){ compositor->renderer.pixels_written - before.pixels,
			      flips - before.flips };
}

static void start(void)
{
	event_set_mem_functions(__wrap_malloc, __wrap_realloc, free);
	deck = rig_create();
	counting_ops = *deck->output->ops;
	counting_ops.flip = count_flip;
	deck->output->ops = &counting_ops;
	cartridge = rig_connect(deck, KN86_ROLE_CARTRIDGE);
}

static void stop(void)
{
	rig_disconnect(deck, cartridge);
	daemon_destroy(deck);
	libevent_global_shutdown();
}

static void draw_page(const char *fifth_row)
{
	SEND(TEXT_CLEAR, );
	for (int row = KN86_FIRST_ROW; row <= KN86_LAST_ROW; row++)
		SEND(TEXT_PUTS, .row = row, .text = span_of(row == 5 ? fifth_row : "the same"));
}

/* Brings both buffers up to date, but for one cell. */
static void show_page(void)
{
	draw_page("a");
	present();
	draw_page("b");
	present();
}

START_TEST(a_redrawn_page_costs_the_cells_that_differ)
{
	start();
	show_page();
	draw_page("cde");
	const struct cost cost = present();
	/* Three cells, in the lines of the seven rows that these letters have. */
	ck_assert_int_eq(cost.pixels, 3 * KN86_CELL_WIDTH * 7 * GLYPH_STRETCH);
	ck_assert_int_eq(cost.flips, 1);
	stop();
}
END_TEST

START_TEST(what_the_back_buffer_holds_is_not_painted_again)
{
	start();
	show_page();
	draw_page("a");
	const struct cost cost = present();
	ck_assert_int_eq(cost.pixels, 0);
	ck_assert_int_eq(cost.flips, 1);
	stop();
}
END_TEST

/* Without the flip, its sync would come sooner, and tell that nothing on the screen differed. */
START_TEST(a_present_that_changes_nothing_flips_in_place)
{
	start();
	SEND(DISPLAY_SET_MODE, .choice = KN86_MODE_SPLIT);
	SEND(GFX_CIRCLE, .x = 400, .y = 400, .radius = 90, .ink = KN86_INK_ON);
	show_page();

	draw_page("b");
	SEND(GFX_CLEAR, );
	SEND(GFX_CIRCLE, .x = 400, .y = 400, .radius = 90, .ink = KN86_INK_ON);
	/* Under the text, and under the action bar. */
	SEND(GFX_PIXEL, .x = 5, .y = 100, .ink = KN86_INK_ON);
	SEND(GFX_PIXEL, .x = 5, .y = KN86_HEIGHT - 1, .ink = KN86_INK_ON);
	const int shown = flipped_to;
	const struct cost cost = present();
	ck_assert_int_eq(cost.pixels, 0);
	ck_assert_int_eq(cost.flips, 1);
	ck_assert_int_eq(flipped_to, shown);
	stop();
}
END_TEST

static struct cost move_sprites(int x)
{
	SEND(GFX_CLEAR, );
	SEND(DRAW_SPRITE, .x = x, .y = 101);
	SEND(DRAW_SPRITE, .x = x + 600, .y = 101);
	return present();
}

START_TEST(moving_sprites_cost_their_spans_and_no_allocation)
{
	uint8_t stripes[SPRITE * SPRITE / 8];

	memset(stripes, 0xc0, sizeof(stripes));
	start();
	SEND(DISPLAY_SET_MODE, .choice = KN86_MODE_BITMAP);
	SEND(SPRITE_DEFINE, .w = SPRITE, .h = SPRITE, .bits = { stripes, sizeof(stripes) });
	move_sprites(101);
	move_sprites(102);

	const int before = allocations;
	const struct cost cost = move_sprites(103);
	const int after = allocations;
	/* Each sprite's own lines, across the three cells from x = 96 that it touches. */
	ck_assert_int_eq(cost.pixels, 2 * SPRITE * 3 * KN86_CELL_WIDTH);
	ck_assert_int_gt(before, 0);
	ck_assert_int_eq(after, before);
	stop();
}
END_TEST

START_TEST(nothing_is_rendered_while_blank)
{
	start();
	show_page();
	deck->scene.blank = true;
	pacer_invalidate(&deck->pacer);
	daemon_settle(deck);

	draw_page("unseen");
	const struct cost cost = present();
	ck_assert_int_eq(cost.pixels, 0);
	ck_assert_int_eq(cost.flips, 0);
	stop();
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, a_redrawn_page_costs_the_cells_that_differ);
	tcase_add_test(tests, what_the_back_buffer_holds_is_not_painted_again);
	tcase_add_test(tests, a_present_that_changes_nothing_flips_in_place);
	tcase_add_test(tests, moving_sprites_cost_their_spans_and_no_allocation);
	tcase_add_test(tests, nothing_is_rendered_while_blank);
}
