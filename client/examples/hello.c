/* The smallest cartridge: cc hello.c $(pkg-config --cflags --libs kn86client) */
#include <kn86client.h>
#include <stdio.h>

int main(void)
{
	struct kn86 *deck;
	const struct kn86_event *event;

	if (kn86_connect(&deck, "hello", 0) == 0) {
		kn86_text_join(deck, true);
		do { /* Drawing after every event covers KN86_EVENT_REDRAW. */
			kn86_text_box(deck, 29, 11, 22, 3, KN86_BOX_SINGLE, NULL);
			kn86_text_puts(deck, 32, 12, "HELLO, OPERATOR.");
			kn86_present(deck);
		} while (kn86_next_event(deck, &event, -1) >= 0);
	}
	fprintf(stderr, "hello: %s\n", kn86_strerror(deck));
	kn86_disconnect(deck);
	return 1;
}
