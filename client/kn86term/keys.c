#include "client/kn86term/keys.h"

#include <limits.h>
#include <string.h>
#include <wchar.h>
#include <xkbcommon/xkbcommon-keysyms.h>

#include "protocol/util.h"

enum {
	CHORD = KN86_MOD_CTRL | KN86_MOD_ALT,
	FUNCTION_KEYS = 12,
	UNICODE_KEYSYMS = 0x1000000, /* plus the character */
	DELETE = 0x7f,
	PAGE = ROWS - 1,
};

/* Those whose sequences libvterm writes as xterm does. */
static const struct {
	uint32_t keysym, on_keypad;
	VTermKey key;
} editing_keys[] = {
	{ XKB_KEY_Up, XKB_KEY_KP_Up, VTERM_KEY_UP },
	{ XKB_KEY_Down, XKB_KEY_KP_Down, VTERM_KEY_DOWN },
	{ XKB_KEY_Left, XKB_KEY_KP_Left, VTERM_KEY_LEFT },
	{ XKB_KEY_Right, XKB_KEY_KP_Right, VTERM_KEY_RIGHT },
	{ XKB_KEY_Insert, XKB_KEY_KP_Insert, VTERM_KEY_INS },
	{ XKB_KEY_Delete, XKB_KEY_KP_Delete, VTERM_KEY_DEL },
	{ XKB_KEY_Home, XKB_KEY_KP_Home, VTERM_KEY_HOME },
	{ XKB_KEY_End, XKB_KEY_KP_End, VTERM_KEY_END },
	{ XKB_KEY_Page_Up, XKB_KEY_KP_Page_Up, VTERM_KEY_PAGEUP },
	{ XKB_KEY_Page_Down, XKB_KEY_KP_Page_Down, VTERM_KEY_PAGEDOWN },
};

static VTermKey editing_key(uint32_t keysym)
{
	for (size_t i = 0; i < ARRAY_LENGTH(editing_keys); i++)
		if (keysym == editing_keys[i].keysym || keysym == editing_keys[i].on_keypad)
			return editing_keys[i].key;
	if (keysym >= XKB_KEY_F1 && keysym <= XKB_KEY_F24)
		return VTERM_KEY_FUNCTION((keysym - XKB_KEY_F1) % FUNCTION_KEYS + 1);
	return VTERM_KEY_NONE;
}

static void send_bytes(struct machine *machine, const char *bytes, size_t size)
{
	machine->screen.looking_back = 0;
	machine->output(bytes, size, false, machine->context);
}

static void send_key(struct machine *machine, VTermKey key, unsigned modifiers)
{
	machine->screen.looking_back = 0;
	vterm_keyboard_key(machine->vterm, key,
			   (modifiers & KN86_MOD_SHIFT ? VTERM_MOD_SHIFT : 0) |
				   (modifiers & KN86_MOD_ALT ? VTERM_MOD_ALT : 0) |
				   (modifiers & KN86_MOD_CTRL ? VTERM_MOD_CTRL : 0));
}

static uint32_t with_ctrl(uint32_t character)
{
	if ((character >= '@' && character <= '~') || character == ' ')
		return character & 0x1f;
	if (character >= '3' && character <= '7')
		return character - '3' + '\033';
	switch (character) {
	case '2':
		return '\0';
	case '8':
	case '?':
		return DELETE;
	case '/':
	case '-':
		return '_' & 0x1f;
	case DELETE:
		return '\b';
	default:
		return character;
	}
}

/* libvterm would send some of these in a code that few programs know. */
static void send_character(struct machine *machine, uint32_t character, unsigned modifiers)
{
	char bytes[1 + MB_LEN_MAX] = "\033";
	const size_t prefix = modifiers & KN86_MOD_ALT ? 1 : 0;

	if (modifiers & KN86_MOD_CTRL)
		character = with_ctrl(character);

	const size_t size = wcrtomb(bytes + prefix, (wchar_t)character, &(mbstate_t){ 0 });
	if (size != (size_t)-1)
		send_bytes(machine, bytes, prefix + size);
}

/* The low bits of these keysyms are their ASCII codes. */
static bool is_on_keypad(uint32_t keysym)
{
	return keysym == XKB_KEY_KP_Enter ||
	       (keysym >= XKB_KEY_KP_Multiply && keysym <= XKB_KEY_KP_9);
}

/* 0 for a key that gives none in Latin-1. */
static uint32_t character_of(uint32_t keysym)
{
	if (keysym <= XKB_KEY_ydiaeresis)
		return keysym;
	return is_on_keypad(keysym) ? keysym & DELETE : 0;
}

/* Returns false for a key that types a character, or nothing. */
static bool press_named(struct machine *machine, uint32_t keysym, unsigned modifiers)
{
	const VTermKey key = editing_key(keysym);
	const bool only_shift = (modifiers & (CHORD | KN86_MOD_SHIFT)) == KN86_MOD_SHIFT;

	if (only_shift && (key == VTERM_KEY_PAGEUP || key == VTERM_KEY_PAGEDOWN))
		screen_look_back(&machine->screen, key == VTERM_KEY_PAGEUP ? PAGE : -PAGE);
	else if (keysym >= XKB_KEY_F13 && keysym <= XKB_KEY_F24)
		send_key(machine, key, modifiers | KN86_MOD_SHIFT);
	else if (key != VTERM_KEY_NONE)
		send_key(machine, key, modifiers);
	else if (keysym == XKB_KEY_Return || keysym == XKB_KEY_KP_Enter)
		send_key(machine, VTERM_KEY_ENTER, modifiers & KN86_MOD_ALT);
	else if (keysym == XKB_KEY_ISO_Left_Tab || (keysym == XKB_KEY_Tab && only_shift))
		send_key(machine, VTERM_KEY_TAB, KN86_MOD_SHIFT);
	else if (keysym == XKB_KEY_Tab || keysym == XKB_KEY_Escape)
		send_character(machine, keysym & DELETE, modifiers);
	else if (keysym == XKB_KEY_BackSpace)
		send_character(machine, DELETE, modifiers);
	else if (keysym == XKB_KEY_KP_Begin)
		send_bytes(machine, "\033OE", 3);
	else
		return false;
	return true;
}

static void press_chord(struct machine *machine, unsigned key, uint32_t keysym, unsigned modifiers)
{
	uint32_t character = character_of(keysym);
	const bool is_letter = keysym < XKB_KEY_ISO_Lock || keysym >> 24 == UNICODE_KEYSYMS >> 24;

	/* So that Ctrl+C is there on a Cyrillic or a Greek layout too. */
	if (is_letter && (!character || (character > '~' && modifiers & KN86_MOD_CTRL)))
		character = character_of(us_keysym(key, modifiers));
	if (character)
		send_character(machine, character, modifiers);
}

void keys_press(struct keys *keys, struct machine *machine, const struct kn86_event *event)
{
	const unsigned us_modifiers = us_keys_follow(&keys->us, event->key, event->key_state);
	const bool has_layout = event->keysym != XKB_KEY_NoSymbol;
	const unsigned modifiers = has_layout ? event->modifiers : event->modifiers | us_modifiers;
	const uint32_t keysym = has_layout ? event->keysym : us_keysym(event->key, modifiers);

	keys->text_is_sent = false;
	if (event->key_state == KN86_KEY_UP)
		return;
	if (is_on_keypad(keysym) && machine->modes.application_keypad &&
	    !(modifiers & (CHORD | KN86_MOD_NUM_LOCK))) {
		send_bytes(machine, (char[]){ '\033', 'O', (char)('@' + (keysym & DELETE)) }, 3);
		keys->text_is_sent = true;
	} else if (!press_named(machine, keysym, modifiers) && (modifiers & CHORD || !has_layout)) {
		press_chord(machine, event->key, keysym, modifiers);
	}
}

void keys_type(struct keys *keys, struct machine *machine, const char *text)
{
	if (!keys->text_is_sent)
		send_bytes(machine, text, strlen(text));
	keys->text_is_sent = false;
}
