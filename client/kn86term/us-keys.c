#include "client/kn86term/us-keys.h"

#include <linux/input-event-codes.h>
#include <string.h>
#include <xkbcommon/xkbcommon-keysyms.h>

#include "protocol/util.h"

/* clang-format off */
static const struct {
	unsigned key, modifier;
} modifier_keys[] = {
	{ KEY_LEFTSHIFT, KN86_MOD_SHIFT }, { KEY_RIGHTSHIFT, KN86_MOD_SHIFT },
	{ KEY_LEFTCTRL, KN86_MOD_CTRL }, { KEY_RIGHTCTRL, KN86_MOD_CTRL },
	{ KEY_LEFTALT, KN86_MOD_ALT }, { KEY_RIGHTALT, KN86_MOD_ALT },
};

/* Runs of keys whose codes follow each other. */
static const struct {
	unsigned first;
	const char *plain, *shifted;
} runs[] = {
	{ KEY_1, "1234567890-=", "!@#$%^&*()_+" },
	{ KEY_Q, "qwertyuiop[]", "QWERTYUIOP{}" },
	{ KEY_A, "asdfghjkl;'`", "ASDFGHJKL:\"~" },
	{ KEY_BACKSLASH, "\\zxcvbnm,./", "|ZXCVBNM<>?" },
	{ KEY_KP7, "789-456+1230.", "789-456+1230." },
};

static const uint16_t others[] = {
	[KEY_ESC] = XKB_KEY_Escape, [KEY_BACKSPACE] = XKB_KEY_BackSpace, [KEY_TAB] = XKB_KEY_Tab,
	[KEY_ENTER] = XKB_KEY_Return, [KEY_KPENTER] = XKB_KEY_Return, [KEY_SPACE] = ' ',
	[KEY_KPASTERISK] = '*', [KEY_KPSLASH] = '/',
	[KEY_F11] = XKB_KEY_F11, [KEY_F12] = XKB_KEY_F12,
	[KEY_UP] = XKB_KEY_Up, [KEY_DOWN] = XKB_KEY_Down,
	[KEY_LEFT] = XKB_KEY_Left, [KEY_RIGHT] = XKB_KEY_Right,
	[KEY_HOME] = XKB_KEY_Home, [KEY_END] = XKB_KEY_End,
	[KEY_PAGEUP] = XKB_KEY_Page_Up, [KEY_PAGEDOWN] = XKB_KEY_Page_Down,
	[KEY_INSERT] = XKB_KEY_Insert, [KEY_DELETE] = XKB_KEY_Delete,
};
/* clang-format on */

unsigned us_keys_follow(struct us_keys *keys, unsigned key, enum kn86_key_state state)
{
	keys->caps_lock ^= key == KEY_CAPSLOCK && state == KN86_KEY_DOWN;

	unsigned modifiers = keys->caps_lock ? KN86_MOD_CAPS_LOCK : 0;

	for (size_t i = 0; i < ARRAY_LENGTH(modifier_keys); i++) {
		const unsigned bit = 1U << i;

		if (key == modifier_keys[i].key)
			keys->held = state == KN86_KEY_UP ? keys->held & ~bit : keys->held | bit;
		if (keys->held & bit)
			modifiers |= modifier_keys[i].modifier;
	}
	return modifiers;
}

uint32_t us_keysym(unsigned key, unsigned modifiers)
{
	for (size_t i = 0; i < ARRAY_LENGTH(runs); i++) {
		if (key < runs[i].first || key >= runs[i].first + strlen(runs[i].plain))
			continue;

		const uint8_t plain = runs[i].plain[key - runs[i].first];
		const bool locked = modifiers & KN86_MOD_CAPS_LOCK && plain >= 'a' && plain <= 'z';
		const bool shift = modifiers & KN86_MOD_SHIFT;

		return shift != locked ? (uint8_t)runs[i].shifted[key - runs[i].first] : plain;
	}
	if (key >= KEY_F1 && key <= KEY_F10)
		return XKB_KEY_F1 + key - KEY_F1;
	return key < ARRAY_LENGTH(others) ? others[key] : XKB_KEY_NoSymbol;
}
