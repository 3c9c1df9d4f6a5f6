/*
 * A list with a selection bar, over a picture. The arrows move the bar, and Enter takes a contract
 * or drops it. CIPHER comments on the OLED.
 *
 * Every key redraws everything: the daemon repaints only what differs.
 */
#include <kn86client.h>
#include <linux/input-event-codes.h>
#include <stdio.h>

static const struct mission {
	const char *name, *client;
	int threat, fee, tower;
	const char *brief, *cipher;
} missions[] = {
	{ "GLASS HERON", "Okuda Freight", 2, 1800, 3,
	  "Lift one manifest from the harbour ledger. Leave the totals intact.",
	  "the tide keeps two ledgers." },
	{ "COLD ORCHARD", "Name withheld", 4, 7200, 11,
	  "A seed vault has been dialling out at 03:00. Learn who picks up.",
	  "something in there is awake." },
	{ "PAPER LANTERN", "Café Meridian", 1, 650, 1,
	  "The till prints poems instead of receipts. Make it stop, gently.",
	  "i thought they were good." },
	{ "NULL CHOIR", "Relay Guild", 5, 12500, 7,
	  "Nine dead relays hum the same note. Get in before the tenth joins.",
	  "do not hum along." },
	{ "SALT CIRCUIT", "Tidewater Co-op", 3, 3400, 13,
	  "Take the pump controllers back from a creditor, by the spring tide.",
	  "water finds every back door." },
	{ "LAST TRAM", "Transit Local 9", 2, 2100, 5,
	  "Route 40 closed in 1981 and still runs on time. Find the driver.",
	  "mind the gap in the logs." },
};

static const int tower_heights[] = {
	44, 62, 38, 84, 56, 72, 100, 124, 90, 52, 76, 104, 60, 80, 42
};

enum {
	MISSIONS = sizeof(missions) / sizeof(missions[0]),
	TOWERS = sizeof(tower_heights) / sizeof(tower_heights[0]),
	MAX_THREAT = 5,
	LIST_ROW = 5,
	BRIEF_ROW = LIST_ROW + MISSIONS + 1,
	CITY_TOP = (BRIEF_ROW + 2) * KN86_CELL_HEIGHT,
	CITY_BOTTOM = (KN86_LAST_ROW + 1) * KN86_CELL_HEIGHT - 8,
	HORIZON = CITY_BOTTOM - 56,
	CITY_LEFT = 20,
	TOWER_PITCH = 40,
	CITY_WIDTH = TOWERS * TOWER_PITCH,
	CARD_LEFT = CITY_LEFT + CITY_WIDTH + 32,
};

struct board {
	int selected;
	bool taken[MISSIONS];
};

static void draw_list(struct kn86 *deck, const struct board *board)
{
	kn86_text_box(deck, 1, LIST_ROW - 3, KN86_COLS - 2, MISSIONS + 4, KN86_BOX_DOUBLE,
		      KN86_STR_CARTRIDGE " MISSION BOARD");
	kn86_text_box(deck, 1, BRIEF_ROW - 1, KN86_COLS - 2, 3, KN86_BOX_DOUBLE, NULL);
	kn86_text_attr(deck, KN86_ATTR_DIM);
	kn86_text_printf(deck, 6, LIST_ROW - 1, "%-18s%-20s%-10s%7s    %s", "CONTRACT", "CLIENT",
			 "THREAT", "FEE", "STATUS");
	kn86_text_attr(deck, KN86_ATTR_NONE);

	for (int i = 0; i < MISSIONS; i++) {
		const struct mission *mission = &missions[i];
		const int row = LIST_ROW + i;

		kn86_text_puts(deck, 6, row, mission->name);
		kn86_text_puts(deck, 24, row, mission->client);
		for (int pip = 0; pip < MAX_THREAT; pip++)
			kn86_text_putc(deck, 44 + pip, row,
				       pip < mission->threat ? KN86_GLYPH_SQUARE : '-');
		kn86_text_printf(deck, 55, row, KN86_STR_CURRENCY "%5d    %s", mission->fee,
				 board->taken[i] ? KN86_STR_PADLOCK " TAKEN" : "OPEN");
	}
	kn86_text_putc(deck, 4, LIST_ROW + board->selected, KN86_GLYPH_TRIANGLE_RIGHT);
	kn86_text_restyle(deck, 3, LIST_ROW + board->selected, KN86_COLS - 6, KN86_ATTR_INVERT);

	kn86_text_puts(deck, 6, BRIEF_ROW, missions[board->selected].brief);
	kn86_text_attr(deck, KN86_ATTR_DIM);
	kn86_text_puts(deck, 4, BRIEF_ROW, ">");
	kn86_text_puts(deck, 46, BRIEF_ROW + 1, " ↑↓ SELECT   ENTER TAKE/DROP ");
	kn86_text_attr(deck, KN86_ATTR_NONE);
}

static void draw_tower(struct kn86 *deck, int tower, bool target)
{
	const int x = CITY_LEFT + tower * TOWER_PITCH + 3, w = TOWER_PITCH - 6;
	const int h = tower_heights[tower], top = HORIZON - h;

	kn86_gfx_rect(deck, x - 2, top - 2, w + 4, h + 2, KN86_INK_OFF, KN86_FILL);
	kn86_gfx_rect(deck, x, top, w, h, KN86_INK_ON, target ? KN86_FILL : KN86_OUTLINE);
	for (int y = 6; y < h - 6; y += 8)
		for (int pane = 0; pane < 4; pane++)
			if ((tower * 7 + y * y / 4 + pane * (y + tower)) % 5 < 3)
				kn86_gfx_rect(deck, x + 5 + pane * 7, top + y, 3, 4, KN86_INK_XOR,
					      KN86_FILL);
	if (target) {
		const int mast = x + w / 2;

		kn86_gfx_line(deck, mast, top, mast, top - 16, KN86_INK_ON);
		kn86_gfx_circle(deck, mast, top - 16, 3, KN86_INK_ON, KN86_FILL);
		kn86_gfx_circle(deck, mast, top - 16, 9, KN86_INK_ON, KN86_OUTLINE);
		kn86_gfx_circle(deck, mast, top - 16, 15, KN86_INK_ON, KN86_OUTLINE);
	}
}

/* One bit has no shades, so the glow is patterns that grow denser. */
static void draw_sun(struct kn86 *deck, int x)
{
	static const uint8_t glow[][KN86_PATTERN_SIZE] = {
		{ 0x80, 0, 0, 0, 0x08, 0, 0, 0 },
		{ 0x88, 0, 0x22, 0, 0x88, 0, 0x22, 0 },
		{ 0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55 },
	};

	for (int ring = 0; ring < 3; ring++) {
		kn86_gfx_pattern(deck, glow[ring]);
		kn86_gfx_circle(deck, x, HORIZON - 64, 100 - 16 * ring, KN86_INK_ON, KN86_FILL);
	}
	kn86_gfx_pattern(deck, NULL);
	kn86_gfx_rect(deck, 0, HORIZON, KN86_WIDTH, KN86_HEIGHT, KN86_INK_OFF, KN86_FILL);
}

static void draw_city(struct kn86 *deck, int target)
{
	const int middle = CITY_LEFT + CITY_WIDTH / 2;

	draw_sun(deck, CITY_LEFT + 10 * TOWER_PITCH + TOWER_PITCH / 2);
	for (int tower = 0; tower < TOWERS; tower++)
		draw_tower(deck, tower, tower == target);
	for (int x = -CITY_WIDTH / 2; x <= CITY_WIDTH / 2; x += TOWER_PITCH / 2)
		kn86_gfx_line(deck, middle + x, HORIZON, middle + 3 * x, CITY_BOTTOM, KN86_INK_ON);
	for (int y = HORIZON, gap = 4; y <= CITY_BOTTOM; y += gap, gap += 5)
		kn86_gfx_line(deck, 0, y, KN86_WIDTH, y, KN86_INK_ON);
	/* The ground ends where the city does. */
	kn86_gfx_rect(deck, 0, HORIZON, CITY_LEFT, KN86_HEIGHT, KN86_INK_OFF, KN86_FILL);
	kn86_gfx_rect(deck, CITY_LEFT + CITY_WIDTH, HORIZON, KN86_WIDTH, KN86_HEIGHT, KN86_INK_OFF,
		      KN86_FILL);
}

static void draw_card(struct kn86 *deck, const struct mission *mission, bool taken)
{
	const int top = CITY_TOP + 16, w = KN86_WIDTH - CITY_LEFT - CARD_LEFT, band = 32;
	char fee[16];

	snprintf(fee, sizeof(fee), KN86_STR_CURRENCY "%d", mission->fee);
	kn86_gfx_rect(deck, CARD_LEFT, top, w, CITY_BOTTOM - top + 1, KN86_INK_ON, KN86_OUTLINE);
	kn86_gfx_rect(deck, CARD_LEFT, top, w, band, KN86_INK_ON, KN86_FILL);
	kn86_gfx_text(deck, CARD_LEFT + 24, top + 9, 2, KN86_INK_OFF, mission->name);
	kn86_gfx_text(deck, CARD_LEFT + 24, top + 80, 5, KN86_INK_ON, fee);
	kn86_gfx_text(deck, CARD_LEFT + 24, top + 160, 2, KN86_INK_ON,
		      taken ? "CONTRACT SIGNED" : "ON DELIVERY");
}

static void draw(struct kn86 *deck, const struct board *board)
{
	kn86_text_clear(deck);
	kn86_gfx_clear(deck);
	draw_list(deck, board);
	draw_city(deck, missions[board->selected].tower);
	draw_card(deck, &missions[board->selected], board->taken[board->selected]);
	kn86_present(deck);
}

/* Only the focused cartridge is heard, so this waits for the focus or a key. */
static void comment(struct kn86 *deck, const struct board *board)
{
	const struct mission *mission = &missions[board->selected];
	char context[KN86_OLED_COLS + 1];

	snprintf(context, sizeof(context), "%d/%d %s", board->selected + 1, MISSIONS,
		 mission->name);
	kn86_oled_context(deck, context);
	kn86_cipher_emit(deck,
			 board->taken[board->selected] ? "signed. no way back." : mission->cipher);
}

static bool press(struct board *board, unsigned key)
{
	if (key == KEY_DOWN)
		board->selected = (board->selected + 1) % MISSIONS;
	else if (key == KEY_UP)
		board->selected = (board->selected + MISSIONS - 1) % MISSIONS;
	else if (key == KEY_ENTER)
		board->taken[board->selected] = !board->taken[board->selected];
	else
		return false;
	return true;
}

static void run(struct kn86 *deck)
{
	struct board board = { 0 };
	const struct kn86_event *event;

	kn86_display_set_mode(deck, KN86_MODE_SPLIT);
	kn86_display_set_split(deck, CITY_TOP);
	kn86_text_join(deck, true);
	draw(deck, &board);
	while (kn86_next_event(deck, &event, -1) >= 0) {
		if (!event)
			continue;
		if (event->type == KN86_EVENT_REDRAW) {
			draw(deck, &board);
		} else if (event->type == KN86_EVENT_FOCUS && event->focused) {
			comment(deck, &board);
		} else if (event->type == KN86_EVENT_KEY && event->key_state != KN86_KEY_UP &&
			   press(&board, event->key)) {
			comment(deck, &board);
			draw(deck, &board);
		}
	}
}

int main(void)
{
	struct kn86 *deck;

	if (kn86_connect(&deck, "mission-board", 0) == 0)
		run(deck);
	fprintf(stderr, "mission-board: %s\n", kn86_strerror(deck));
	kn86_disconnect(deck);
	return 1;
}
