/*
 * A text field: it asks for a name, and prints it on standard output.
 *
 * Text events bring what was typed, in any layout and with its accents, so there is no table of
 * keys here. Key events are for the keys that type nothing.
 */
#include <kn86client.h>
#include <linux/input-event-codes.h>
#include <stdio.h>
#include <string.h>

enum {
	MAX_CHARACTERS = 32,
	MAX_CHARACTER_SIZE = 4,
	FIELD_COL = (KN86_COLS - MAX_CHARACTERS) / 2,
	FIELD_ROW = 12,
};

enum outcome {
	ASKING,
	ANSWERED,
	CANCELLED,
	DISCONNECTED,
};

struct field {
	char text[MAX_CHARACTERS * MAX_CHARACTER_SIZE + 1]; /* UTF-8 */
	int characters;
};

static bool starts_character(char byte)
{
	return (byte & 0xc0) != 0x80;
}

static bool append(struct field *field, const char *typed)
{
	int characters = field->characters;

	for (const char *byte = typed; *byte; byte++)
		characters += starts_character(*byte);
	if (characters > MAX_CHARACTERS)
		return false;
	memcpy(strchr(field->text, '\0'), typed, strlen(typed) + 1);
	field->characters = characters;
	return true;
}

static void rub_out(struct field *field)
{
	size_t end = strlen(field->text);

	if (end == 0)
		return;
	while (!starts_character(field->text[--end]))
		continue;
	field->text[end] = '\0';
	field->characters--;
}

static void draw(struct kn86 *deck, const struct field *field, bool focused)
{
	kn86_text_clear(deck);
	kn86_text_box(deck, FIELD_COL - 5, FIELD_ROW - 4, MAX_CHARACTERS + 11, 9, KN86_BOX_DOUBLE,
		      "NEW OPERATOR");
	kn86_text_puts(deck, FIELD_COL, FIELD_ROW - 2, "WHAT IS YOUR NAME?");
	kn86_text_attr(deck, KN86_ATTR_DIM);
	kn86_text_box(deck, FIELD_COL - 2, FIELD_ROW - 1, MAX_CHARACTERS + 5, 3, KN86_BOX_SINGLE,
		      NULL);
	kn86_text_puts(deck, FIELD_COL, FIELD_ROW + 2, "ENTER ACCEPT   ESC CANCEL");
	kn86_text_attr(deck, KN86_ATTR_NONE);
	/* Printing leaves the cursor after the text. */
	kn86_text_cursor(deck, FIELD_COL, FIELD_ROW, focused);
	kn86_text_print(deck, field->text);
	kn86_present(deck);
}

static enum outcome press(struct field *field, unsigned key)
{
	if (key == KEY_BACKSPACE)
		rub_out(field);
	if ((key == KEY_ENTER || key == KEY_KPENTER) && field->characters > 0)
		return ANSWERED;
	return key == KEY_ESC ? CANCELLED : ASKING;
}

static enum outcome ask(struct kn86 *deck, struct field *field)
{
	const struct kn86_event *event;
	enum outcome outcome = ASKING;
	bool focused = true;

	kn86_text_join(deck, true);
	while (outcome == ASKING) {
		draw(deck, field, focused); /* After every event, and so after a restart. */
		if (kn86_next_event(deck, &event, -1) < 0)
			return DISCONNECTED;
		if (!event)
			continue;
		if (event->type == KN86_EVENT_TEXT && !append(field, event->text))
			kn86_tone(deck, 0, 220, 60, KN86_FULL_VOLUME);
		else if (event->type == KN86_EVENT_KEY && event->key_state != KN86_KEY_UP)
			outcome = press(field, event->key);
		else if (event->type == KN86_EVENT_FOCUS)
			focused = event->focused;
	}
	return outcome;
}

int main(void)
{
	struct kn86 *deck;
	struct field field = { 0 };
	const enum outcome outcome =
		kn86_connect(&deck, "ask-name", 0) == 0 ? ask(deck, &field) : DISCONNECTED;

	if (outcome == ANSWERED)
		puts(field.text);
	else if (outcome == DISCONNECTED)
		fprintf(stderr, "ask-name: %s\n", kn86_strerror(deck));
	kn86_disconnect(deck);
	return outcome != ANSWERED;
}
