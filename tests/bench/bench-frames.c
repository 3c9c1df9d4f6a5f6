/* The renderer beside its peers, and what less than a full frame costs. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/bench/measure.h"
#include "tests/bench/peers.h"
#include "tests/bench/stage.h"

enum {
	PAGES = 3, /* one more than there are buffers, so that neither ever holds the next */
	SPRITE = 32,
};

static struct grid grids[PAGES];
static uint8_t bitmaps[PAGES][KN86_ROWS * BAND_SIZE];

static void make_pages(void)
{
	for (int page = 0; page < PAGES; page++) {
		for (int i = 0; i < KN86_ROWS * KN86_COLS; i++)
			grids[page].cells[i / KN86_COLS][i % KN86_COLS] =
				(uint16_t)(('!' + noise() % 31 * PAGES + page) |
					   (noise() % 8 ? 0 : noise() & (CELL_INVERT | CELL_DIM)));
		for (size_t i = 0; i < sizeof(bitmaps[page]); i++)
			bitmaps[page][i] = (uint8_t)noise();
	}
}

static void fill(void *context)
{
	struct stage *stage = context;

	memset(stage->output->canvas[stage->frames++ % 2], 0x20,
	       stage->output->pitch * KN86_HEIGHT);
}

/* What any painter must do at least. A memset() may use an instruction that fills faster. */
WIDEST_VECTORS
static void store_vectors(void *context)
{
	typedef uint32_t octet __attribute__((vector_size(8 * sizeof(uint32_t))));
	struct stage *stage = context;
	octet *pixels = (void *)stage->output->canvas[stage->frames++ % 2];
	const octet colour = (octet){ 0 } + (uint32_t)stage->frames;

#pragma GCC unroll 8
	for (int i = 0; i < BITMAP_STRIDE * KN86_HEIGHT; i++)
		pixels[i] = colour;
}

static void next_text(void *context)
{
	struct stage *stage = context;

	stage->surface->page.grid = grids[stage->frames % PAGES];
	stage_present(stage);
}

static void next_bitmap(void *context)
{
	struct stage *stage = context;

	stage_draw(stage, &(struct message){
				  .type = COMMAND_GFX_BLIT,
				  .w = KN86_WIDTH,
				  .h = KN86_HEIGHT,
				  .bits = { bitmaps[stage->frames % PAGES], sizeof(bitmaps[0]) } });
	stage_present(stage);
}

static void change_a_cell(void *context)
{
	struct stage *stage = context;

	stage_draw(stage, &(struct message){ .type = COMMAND_TEXT_PUTC,
					     .col = 40,
					     .row = 12,
					     .glyph = 'a' + stage->frames % PAGES });
}

static void redraw_with_a_new_row(void *context)
{
	struct stage *stage = context;

	stage->surface->page.grid = grids[0];
	memcpy(stage->surface->page.grid.cells[12], grids[stage->frames % PAGES].cells[12],
	       sizeof(grids[0].cells[0]));
}

static void move_the_sprite(void *context)
{
	struct stage *stage = context;

	stage_draw(stage, &(struct message){ .type = COMMAND_GFX_CLEAR });
	stage_draw(stage, &(struct message){ .type = COMMAND_DRAW_SPRITE,
					     .x = stage->frames * 3 % 900,
					     .y = 40 + stage->frames % 480 });
}

/* The first is the daemon's own. */
static void check_pixels(const struct entrant *entrants, size_t count, struct peers *peers)
{
	entrants->prepare(entrants->context);
	entrants->run(entrants->context);
	for (size_t i = 1; i < count; i++) {
		memset(peers->pixels, 1, (size_t)KN86_WIDTH * KN86_HEIGHT * sizeof(uint32_t));
		entrants[i].run(peers);
		require(same_pixels(stage_front(entrants->context), peers->pixels),
			entrants[i].name);
	}
}

enum entrant_index {
	MEMSET,
	STORES,
	TEXT,
	BITMAP = TEXT + 4,
	CELL = BITMAP + 4,
	ROW,
	MOVE,
};

static void compare_with_peers(void)
{
	static struct peers peers;
	struct stage *mover = stage_create(PIXEL_XRGB8888, KN86_MODE_BITMAP, true);
	struct entrant all[] = {
		{ "memset", NULL, fill, stage_create(PIXEL_XRGB8888, KN86_MODE_TEXT, false), 0 },
		{ "vector stores of one colour", NULL, store_vectors,
		  stage_create(PIXEL_XRGB8888, KN86_MODE_TEXT, false), 0 },
		{ "text: kn86d", next_text, stage_render,
		  stage_create(PIXEL_XRGB8888, KN86_MODE_TEXT, false), 0 },
		{ "text: per-pixel loop", NULL, per_pixel_text, &peers, 0 },
		{ "text: pixman", NULL, pixman_text, &peers, 0 },
		{ "text: SDL2", NULL, sdl_text, &peers, 0 },
		{ "bitmap: kn86d", next_bitmap, stage_render,
		  stage_create(PIXEL_XRGB8888, KN86_MODE_BITMAP, false), 0 },
		{ "bitmap: per-pixel loop", NULL, per_pixel_bitmap, &peers, 0 },
		{ "bitmap: pixman", NULL, pixman_bitmap, &peers, 0 },
		{ "bitmap: SDL2", NULL, sdl_bitmap, &peers, 0 },
		{ "one changed cell", change_a_cell, stage_present_and_render,
		  stage_create(PIXEL_XRGB8888, KN86_MODE_TEXT, true), 0 },
		{ "all redrawn, one row differs", redraw_with_a_new_row, stage_present_and_render,
		  stage_create(PIXEL_XRGB8888, KN86_MODE_TEXT, true), 0 },
		{ "a 32x32 sprite moves", move_the_sprite, stage_present_and_render, mover, 0 },
	};

	peers.grid = grids[0];
	memcpy(peers.bits, bitmaps[0], sizeof(peers.bits));
	peers.pixels = (void *)((struct stage *)all[MEMSET].context)->output->canvas[0];
	peers_prepare(&peers);
	check_pixels(&all[TEXT], BITMAP - TEXT, &peers);
	check_pixels(&all[BITMAP], CELL - BITMAP, &peers);
	stage_draw(mover, &(struct message){ .type = COMMAND_SPRITE_DEFINE,
					     .w = SPRITE,
					     .h = SPRITE,
					     .bits = { bitmaps[0], bits_size(SPRITE, SPRITE) } });

	puts("\nFrames in XRGB8888; every peer gave the same pixels");
	measure(all, ARRAY_LENGTH(all), 4, 255);
	report("Full text frame", all[TEXT].median_us / all[MEMSET].median_us, "x memset", false,
	       1.5);
	report("Full bitmap frame", all[BITMAP].median_us / all[MEMSET].median_us, "x memset",
	       false, 1.25);
	report("One changed cell", all[TEXT].median_us / all[CELL].median_us, "a frame", true, 25);
	report("One changed row", all[TEXT].median_us / all[ROW].median_us, "a frame", true, 8);
	report("One moved sprite", all[BITMAP].median_us / all[MOVE].median_us, "a frame", true,
	       10);
}

static void measure_rgb565(void)
{
	struct entrant all[] = {
		{ "memset", NULL, fill, stage_create(PIXEL_RGB565, KN86_MODE_TEXT, false), 0 },
		{ "text: kn86d", next_text, stage_render,
		  stage_create(PIXEL_RGB565, KN86_MODE_TEXT, false), 0 },
		{ "bitmap: kn86d", next_bitmap, stage_render,
		  stage_create(PIXEL_RGB565, KN86_MODE_BITMAP, false), 0 },
	};

	puts("\nFrames in RGB565");
	measure(all, ARRAY_LENGTH(all), 4, 255);
}

int main(void)
{
	make_pages();
	compare_with_peers();
	measure_rgb565();
	return EXIT_SUCCESS;
}
