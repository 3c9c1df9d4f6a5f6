/*
 * Firmware: it fills the bars, and keeps F1 as its SYS key, which opens a dialog over whatever
 * cartridge runs. It has no battery gauge to read, so it leaves that field to the daemon.
 */
#include <kn86client.h>
#include <linux/input-event-codes.h>
#include <stdio.h>

static const char *const phosphors[] = {
	[KN86_PHOSPHOR_AMBER] = "AMBER",
	[KN86_PHOSPHOR_WHITE] = "WHITE",
	[KN86_PHOSPHOR_GREEN] = "GREEN",
};
static const unsigned dialog_keys[] = { KEY_UP, KEY_DOWN, KEY_ENTER, KEY_ESC };

enum {
	KEY_SYS = KEY_F1,
	PHOSPHORS = sizeof(phosphors) / sizeof(phosphors[0]),
	DIALOG_WIDTH = 30,
	DIALOG_HEIGHT = PHOSPHORS + 4,
	DIALOG_COL = (KN86_COLS - DIALOG_WIDTH) / 2,
	DIALOG_ROW = (KN86_ROWS - DIALOG_HEIGHT) / 2,
	NOT_CHOSEN = -1, /* the daemon's configuration stands */
};

struct menu {
	bool open;
	int selected, chosen;
};

static void draw_dialog(struct kn86 *deck, int selected)
{
	/* A clear cell shows the cartridge, and a space covers it. */
	for (int row = 0; row < DIALOG_HEIGHT; row++)
		kn86_text_printf(deck, DIALOG_COL - 1, DIALOG_ROW + row, "%*s", DIALOG_WIDTH + 2,
				 "");
	kn86_text_box(deck, DIALOG_COL, DIALOG_ROW, DIALOG_WIDTH, DIALOG_HEIGHT, KN86_BOX_DOUBLE,
		      "SYS: PHOSPHOR");
	for (int i = 0; i < PHOSPHORS; i++)
		kn86_text_puts(deck, DIALOG_COL + 4, DIALOG_ROW + 2 + i, phosphors[i]);
	kn86_text_restyle(deck, DIALOG_COL + 2, DIALOG_ROW + 2 + selected, DIALOG_WIDTH - 4,
			  KN86_ATTR_INVERT);
}

/* Sets all the state, so that it serves a restarted daemon too. */
static void show(struct kn86 *deck, const struct menu *menu)
{
	kn86_key_reserve(deck, KEY_SYS, true);
	for (size_t i = 0; i < sizeof(dialog_keys) / sizeof(dialog_keys[0]); i++)
		kn86_key_reserve(deck, dialog_keys[i], menu->open);
	if (menu->chosen != NOT_CHOSEN)
		kn86_phosphor(deck, (enum kn86_phosphor)menu->chosen);

	kn86_status_set_mode(deck, menu->open ? "SYSTEM" : "FIELD");
	kn86_status_set_hint(deck, "F1:SYS");
	kn86_action_set(deck,
			menu->open ? "↑↓ SELECT   ENTER APPLY   ESC CLOSE" : "F1 SYSTEM MENU");
	kn86_text_clear(deck);
	if (menu->open)
		draw_dialog(deck, menu->selected);
	kn86_present(deck);
}

static void press(struct menu *menu, unsigned key)
{
	if (key == KEY_DOWN) {
		menu->selected = (menu->selected + 1) % PHOSPHORS;
	} else if (key == KEY_UP) {
		menu->selected = (menu->selected + PHOSPHORS - 1) % PHOSPHORS;
	} else {
		if (key == KEY_ENTER)
			menu->chosen = menu->selected;
		menu->open = key == KEY_SYS && !menu->open;
	}
}

static void run(struct kn86 *deck)
{
	struct menu menu = { .chosen = NOT_CHOSEN };
	const struct kn86_event *event;

	show(deck, &menu);
	while (kn86_next_event(deck, &event, -1) >= 0) {
		if (event && event->type == KN86_EVENT_KEY && event->key_state == KN86_KEY_DOWN) {
			press(&menu, event->key);
			show(deck, &menu);
		} else if (event && event->type == KN86_EVENT_REDRAW) {
			show(deck, &menu);
		}
	}
}

int main(void)
{
	struct kn86 *deck;

	if (kn86_connect(&deck, "firmware", KN86_CONNECT_FIRMWARE) == 0)
		run(deck);
	fprintf(stderr, "firmware: %s\n", kn86_strerror(deck));
	kn86_disconnect(deck);
	return 1;
}
