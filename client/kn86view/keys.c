#include "client/kn86view/keys.h"

#include <linux/input-event-codes.h>

/* Both kinds of code name a place on the keyboard, so the desktop's layout plays no part. */
/* clang-format off */
#define MAP(sdl, evdev) [SDL_SCANCODE_##sdl] = KEY_##evdev
#define SAME(name) [SDL_SCANCODE_##name] = KEY_##name
static const uint16_t evdev_codes[SDL_NUM_SCANCODES] = {
	SAME(A), SAME(B), SAME(C), SAME(D), SAME(E), SAME(F), SAME(G), SAME(H), SAME(I), SAME(J),
	SAME(K), SAME(L), SAME(M), SAME(N), SAME(O), SAME(P), SAME(Q), SAME(R), SAME(S), SAME(T),
	SAME(U), SAME(V), SAME(W), SAME(X), SAME(Y), SAME(Z), SAME(1), SAME(2), SAME(3), SAME(4),
	SAME(5), SAME(6), SAME(7), SAME(8), SAME(9), SAME(0), SAME(F1), SAME(F2), SAME(F3),
	SAME(F4), SAME(F5), SAME(F6), SAME(F7), SAME(F8), SAME(F9), SAME(F10), SAME(F11),
	SAME(F12), SAME(F13), SAME(F14), SAME(F15), SAME(F16), SAME(F17), SAME(F18), SAME(F19),
	SAME(F20), SAME(F21), SAME(F22), SAME(F23), SAME(F24), SAME(BACKSPACE), SAME(TAB),
	SAME(SPACE), SAME(MINUS), SAME(BACKSLASH), SAME(SEMICOLON), SAME(APOSTROPHE), SAME(GRAVE),
	SAME(COMMA), SAME(SLASH), SAME(CAPSLOCK), SAME(SCROLLLOCK), SAME(PAUSE), SAME(INSERT),
	SAME(HOME), SAME(END), SAME(PAGEUP), SAME(PAGEDOWN), SAME(DELETE), SAME(LEFT), SAME(RIGHT),
	SAME(UP), SAME(DOWN), SAME(MUTE), SAME(VOLUMEUP), SAME(VOLUMEDOWN),

	MAP(RETURN, ENTER), MAP(ESCAPE, ESC), MAP(EQUALS, EQUAL), MAP(LEFTBRACKET, LEFTBRACE),
	MAP(RIGHTBRACKET, RIGHTBRACE), MAP(PERIOD, DOT), MAP(NONUSHASH, BACKSLASH),
	MAP(NONUSBACKSLASH, 102ND), MAP(INTERNATIONAL1, RO), MAP(INTERNATIONAL3, YEN),
	MAP(PRINTSCREEN, SYSRQ), MAP(APPLICATION, COMPOSE), MAP(LCTRL, LEFTCTRL),
	MAP(RCTRL, RIGHTCTRL), MAP(LSHIFT, LEFTSHIFT), MAP(RSHIFT, RIGHTSHIFT), MAP(LALT, LEFTALT),
	MAP(RALT, RIGHTALT), MAP(LGUI, LEFTMETA), MAP(RGUI, RIGHTMETA), MAP(NUMLOCKCLEAR, NUMLOCK),
	MAP(KP_DIVIDE, KPSLASH), MAP(KP_MULTIPLY, KPASTERISK), MAP(KP_MINUS, KPMINUS),
	MAP(KP_PLUS, KPPLUS), MAP(KP_ENTER, KPENTER), MAP(KP_PERIOD, KPDOT),
	MAP(KP_EQUALS, KPEQUAL), MAP(KP_COMMA, KPCOMMA), MAP(KP_0, KP0), MAP(KP_1, KP1),
	MAP(KP_2, KP2), MAP(KP_3, KP3), MAP(KP_4, KP4), MAP(KP_5, KP5), MAP(KP_6, KP6),
	MAP(KP_7, KP7), MAP(KP_8, KP8), MAP(KP_9, KP9),
};
/* clang-format on */

void keys_forward(struct keys *keys, struct kn86 *deck, const SDL_KeyboardEvent *event)
{
	const SDL_Scancode scancode = event->keysym.scancode;
	const bool down = event->state == SDL_PRESSED;

	if (!evdev_codes[scancode] || !(down || keys->held[scancode]))
		return;
	kn86_key(deck, evdev_codes[scancode],
		 !down			? KN86_KEY_UP
		 : keys->held[scancode] ? KN86_KEY_REPEAT
					: KN86_KEY_DOWN);
	keys->held[scancode] = down;
}

void keys_release_all(struct keys *keys, struct kn86 *deck)
{
	for (int scancode = 0; scancode < SDL_NUM_SCANCODES; scancode++)
		if (keys->held[scancode])
			kn86_key(deck, evdev_codes[scancode], KN86_KEY_UP);
	*keys = (struct keys){ 0 };
}
