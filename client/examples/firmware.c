/*
 * A small runtime. F1 opens a home screen that lists the cartridges, F2 switches to the next, and
 * F3 asks before it quits one.
 *
 * Both screens are modal. So they get every key, the cartridge under them pauses, and if this
 * program dies they go with it. It has no battery gauge, so it leaves that field to the daemon.
 */
#include <kn86client.h>
#include <linux/input-event-codes.h>
#include <stdio.h>
#include <string.h>

enum {
	KEY_TO_HOME = KEY_F1,
	KEY_TO_NEXT = KEY_F2,
	KEY_TO_QUIT = KEY_F3,
	MAX_CARTRIDGES = 256, /* more than the daemon admits */
	RETURN_MS = 3000,     /* how long a cartridge may take to follow a restarted daemon */
	PROMPT_ROW = KN86_ROWS - 1,
	PROMPT_WIDTH = 34, /* no more, since the daemon tells of a fault at the right of the row */
	LIST_ROW = 6,
	LIST_ROWS = 15,
	DIALOG_WIDTH = 48,
	DIALOG_HEIGHT = 7,
	DIALOG_COL = (KN86_COLS - DIALOG_WIDTH) / 2,
	DIALOG_ROW = (KN86_ROWS - DIALOG_HEIGHT) / 2,
	ABSENT = -1,
};

struct cartridge {
	uint32_t id, pid; /* the id outlasts a restart of the daemon */
	char name[KN86_MAX_NAME + 1];
};

struct runtime {
	struct cartridge list[MAX_CARTRIDGES]; /* by id */
	int count;
	struct cartridge chosen; /* it is on the screen, or at home under the bar. Id 0 is none */
	bool at_home, asking;
};

static int find(const struct runtime *runtime, uint32_t id)
{
	for (int i = 0; i < runtime->count; i++) {
		if (runtime->list[i].id == id)
			return i;
	}
	return ABSENT;
}

static void draw_home(struct kn86 *deck, const struct runtime *runtime)
{
	const int chosen = find(runtime, runtime->chosen.id);
	const int first = chosen < LIST_ROWS ? 0 : chosen - LIST_ROWS + 1;

	/* Unlike clear cells, spaces hide what is under them, and can be inverted. */
	kn86_text_fill(deck, 0, KN86_FIRST_ROW, KN86_COLS, KN86_LAST_ROW, ' ');
	kn86_text_box(deck, 1, LIST_ROW - 4, KN86_COLS - 2, 3, KN86_BOX_SINGLE, NULL);
	kn86_text_box(deck, 1, LIST_ROW - 2, KN86_COLS - 2, LIST_ROWS + 4, KN86_BOX_SINGLE, NULL);
	kn86_text_puts(deck, 4, LIST_ROW - 3, "KN-86 DECKLINE");
	kn86_text_printf(deck, 65, LIST_ROW - 3, "%3d RUNNING", runtime->count);
	kn86_text_attr(deck, KN86_ATTR_DIM);
	kn86_text_printf(deck, 8, LIST_ROW - 1, "%-58s%10s", "CARTRIDGE", "PROCESS");
	if (runtime->count == 0)
		kn86_text_puts(deck, 28, LIST_ROW + 6, "NO CARTRIDGE IS RUNNING");
	kn86_text_attr(deck, KN86_ATTR_NONE);
	for (int i = first; i < runtime->count && i < first + LIST_ROWS; i++) {
		const int row = LIST_ROW + i - first;

		kn86_text_printf(deck, 6, row, KN86_STR_CARTRIDGE " %s", runtime->list[i].name);
		kn86_text_printf(deck, 66, row, "%10u", runtime->list[i].pid);
		if (i == chosen) {
			kn86_text_putc(deck, 4, row, KN86_GLYPH_TRIANGLE_RIGHT);
			kn86_text_restyle(deck, 3, row, KN86_COLS - 6, KN86_ATTR_INVERT);
		}
	}
}

static void draw_dialog(struct kn86 *deck, const char *name)
{
	kn86_text_fill(deck, DIALOG_COL - 1, DIALOG_ROW, DIALOG_WIDTH + 2, DIALOG_HEIGHT, ' ');
	kn86_text_box(deck, DIALOG_COL, DIALOG_ROW, DIALOG_WIDTH, DIALOG_HEIGHT, KN86_BOX_DOUBLE,
		      "QUIT?");
	kn86_text_printf(deck, DIALOG_COL + 4, DIALOG_ROW + 2, KN86_STR_CARTRIDGE " %.*s",
			 DIALOG_WIDTH - 10, name);
	kn86_text_puts(deck, DIALOG_COL + 4, DIALOG_ROW + 4,
		       "WHAT IS NOT SAVED WILL BE LOST.  Y/N");
}

/* Over the bar and in its style, since what is set in the bar itself would outlive the modal. */
static void draw_prompt(struct kn86 *deck, const char *prompt)
{
	kn86_text_attr(deck, KN86_ATTR_INVERT | KN86_ATTR_DIM);
	kn86_text_fill(deck, 0, PROMPT_ROW, PROMPT_WIDTH, 1, ' ');
	kn86_text_puts(deck, 1, PROMPT_ROW, prompt);
	kn86_text_attr(deck, KN86_ATTR_NONE);
}

/* Sets all the state, so that it serves a restarted daemon too. */
static void show(struct kn86 *deck, const struct runtime *runtime)
{
	for (unsigned key = KEY_TO_HOME; key <= KEY_TO_QUIT; key++)
		kn86_key_reserve(deck, key, true);
	kn86_status_set_mode(deck, runtime->at_home ? "KN-86" : runtime->chosen.name);
	kn86_status_set_hint(deck, "F1:HOME");
	kn86_action_set(deck, "F1 HOME   F2 NEXT   F3 QUIT");

	if (runtime->at_home) {
		kn86_focus(deck, KN86_FOCUS_NONE);
	} else if (find(runtime, runtime->chosen.id) != ABSENT) {
		/* The pin keeps newcomers off the screen. It ends with us, but the order stays. */
		kn86_focus(deck, runtime->chosen.id);
		kn86_raise(deck, runtime->chosen.id);
	}
	kn86_modal(deck, runtime->at_home || runtime->asking);
	if (!runtime->at_home && !runtime->asking)
		return;

	kn86_text_clear(deck);
	if (runtime->at_home)
		draw_home(deck, runtime);
	if (runtime->asking)
		draw_dialog(deck, runtime->chosen.name);
	draw_prompt(deck, runtime->asking ? "Y QUIT   N KEEP" : "↑↓ SELECT   ENTER OPEN   F3 QUIT");
	kn86_present(deck);
}

static void choose_neighbour(struct runtime *runtime, int step)
{
	const int place = find(runtime, runtime->chosen.id) + step + runtime->count;

	if (runtime->count > 0 && place >= 0)
		runtime->chosen = runtime->list[place % runtime->count];
}

static void add(struct runtime *runtime, const struct kn86_event *event)
{
	if (runtime->count == MAX_CARTRIDGES || find(runtime, event->id) != ABSENT)
		return;

	struct cartridge *slot = &runtime->list[runtime->count++];
	for (; slot > runtime->list && slot[-1].id > event->id; slot--)
		slot[0] = slot[-1];
	*slot = (struct cartridge){ .id = event->id, .pid = event->pid };
	snprintf(slot->name, sizeof(slot->name), "%s", event->text);
	if (!runtime->chosen.id)
		runtime->chosen = *slot;
}

static void forget(struct runtime *runtime, uint32_t id)
{
	const int place = find(runtime, id);

	if (place != ABSENT)
		memmove(&runtime->list[place], &runtime->list[place + 1],
			(size_t)(--runtime->count - place) * sizeof(runtime->list[0]));
	if (id == runtime->chosen.id) {
		runtime->chosen = runtime->count > 0 ? runtime->list[0] : (struct cartridge){ 0 };
		runtime->at_home = true;
		runtime->asking = false;
	}
}

/* The letters come as text, since Y is not in the same place on every keyboard. */
static void answer(struct kn86 *deck, struct runtime *runtime, const char *typed)
{
	if (strcmp(typed, "y") == 0 || strcmp(typed, "Y") == 0) {
		kn86_focus(deck, KN86_FOCUS_NONE); /* or the next in line would have a turn */
		kn86_kick(deck, runtime->chosen.id);
		forget(runtime, runtime->chosen.id);
	} else if (strcmp(typed, "n") == 0 || strcmp(typed, "N") == 0) {
		runtime->asking = false;
	}
}

static void press(struct runtime *runtime, unsigned key)
{
	if (runtime->asking)
		runtime->asking = key != KEY_ESC;
	else if (key == KEY_TO_NEXT || key == KEY_DOWN || key == KEY_UP)
		choose_neighbour(runtime, key == KEY_UP ? -1 : 1);
	else if (key == KEY_TO_QUIT)
		runtime->asking = runtime->chosen.id;
	else if (key == KEY_TO_HOME || key == KEY_ENTER)
		runtime->at_home = !runtime->at_home || !runtime->chosen.id;
}

static void handle(struct kn86 *deck, struct runtime *runtime, const struct kn86_event *event)
{
	if (event->type == KN86_EVENT_KEY && event->key_state == KN86_KEY_DOWN) {
		if (runtime->asking && !event->keysym) /* with no layout, no text will come */
			answer(deck, runtime, event->key == KEY_Y ? "y" : "n");
		else
			press(runtime, event->key);
	} else if (event->type == KN86_EVENT_TEXT && runtime->asking) {
		answer(deck, runtime, event->text);
	} else if (event->type == KN86_EVENT_CARTRIDGE_JOINED) {
		add(runtime, event);
	} else if (event->type == KN86_EVENT_CARTRIDGE_LEFT) {
		forget(runtime, event->id);
	} else if (event->type == KN86_EVENT_REDRAW) {
		runtime->count = 0; /* Those that are still alive join again. */
		kn86_watch_cartridges(deck);
	} else {
		return;
	}
	show(deck, runtime);
}

static void run(struct kn86 *deck)
{
	struct runtime runtime = { .at_home = true };
	const struct kn86_event *event;

	kn86_text_join(deck, true);
	kn86_watch_cartridges(deck);
	show(deck, &runtime);
	for (;;) {
		const bool awaited =
			runtime.chosen.id && find(&runtime, runtime.chosen.id) == ABSENT;

		if (kn86_next_event(deck, &event, awaited ? RETURN_MS : -1) < 0)
			return;
		if (event) {
			handle(deck, &runtime, event);
		} else if (awaited) {
			forget(&runtime, runtime.chosen.id);
			show(deck, &runtime);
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
