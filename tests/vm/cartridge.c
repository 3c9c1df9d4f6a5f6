/*
 * The guests' cartridge. It draws the test card that card.py computes, with what it has seen for
 * itself: its name, whether control.sock let it in, its capabilities, and the keys that it got.
 */
#include <errno.h>
#include <kn86client.h>
#include <stdio.h>
#include <string.h>

#include "protocol/util.h"

enum {
	GLYPHS = 256,
	GLYPHS_A_ROW = 64,
	MOST_KEYS = 16,
};

struct card {
	const char *control;
	unsigned keys[MOST_KEYS];
	int key_count;
};

static void card_draw(const struct card *card, struct kn86 *deck)
{
	static const unsigned attrs[] = { KN86_ATTR_INVERT, KN86_ATTR_DIM,
					  KN86_ATTR_INVERT | KN86_ATTR_DIM, KN86_ATTR_NONE };

	kn86_display_set_mode(deck, KN86_MODE_SPLIT);
	for (int code = 0; code < GLYPHS; code++)
		kn86_text_putc(deck, code % GLYPHS_A_ROW, 1 + code / GLYPHS_A_ROW, code);
	for (int i = 0; i < (int)ARRAY_LENGTH(attrs); i++) {
		kn86_text_attr(deck, attrs[i]);
		kn86_text_puts(deck, 72, 1 + i, "DECKLINE");
	}
	kn86_text_printf(deck, 0, 6, "%s: control %s, capabilities %u",
			 program_invocation_short_name, card->control, kn86_get_capabilities(deck));
	for (int i = 0; i < card->key_count; i++)
		kn86_text_printf(deck, 4 * i, 8, "%u", card->keys[i]);

	kn86_gfx_rect(deck, 0, 300, KN86_WIDTH, 300, KN86_INK_ON, KN86_OUTLINE);
	kn86_gfx_circle(deck, 480, 440, 100, KN86_INK_ON, KN86_FILL);
	kn86_gfx_line(deck, 3, 570, 950, 310, KN86_INK_ON);
	kn86_present(deck);
	kn86_cipher_emit(deck, "THE WIRE REMEMBERS");
}

static const char *try_control(void)
{
	struct kn86 *deck;
	const int result = kn86_connect(&deck, "firmware", KN86_CONNECT_FIRMWARE);

	kn86_disconnect(deck);
	if (result == 0)
		return "open";
	return result == -EACCES ? "denied" : strerror(-result);
}

int main(void)
{
	struct card card = { .control = try_control() };
	const struct kn86_event *event;
	struct kn86 *deck;
	int result = kn86_connect(&deck, program_invocation_short_name, 0);

	if (result == 0)
		card_draw(&card, deck);
	while (result >= 0) {
		result = kn86_next_event(deck, &event, -1);
		if (result <= 0)
			continue;
		const bool pressed =
			event->type == KN86_EVENT_KEY && event->key_state == KN86_KEY_DOWN;

		if (pressed && card.key_count < MOST_KEYS)
			card.keys[card.key_count++] = event->key;
		if (pressed || event->type == KN86_EVENT_REDRAW)
			card_draw(&card, deck);
	}
	fprintf(stderr, "%s\n", kn86_strerror(deck));
	kn86_disconnect(deck);
	return 1;
}
