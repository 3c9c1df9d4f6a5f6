#include "daemon/input/keyboard.h"

#include <errno.h>
#include <libevdev/libevdev.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/vt.h"

struct keyboard {
	key_handler *handler;
	void *context;
	struct libevdev *device;
	bool wants_grab, muted;
	unsigned chord_key; /* of the last switch of VT, until that chord is let go */
	bool reported_down[KEY_CNT];
};

static bool has_key(const struct libevdev *device, unsigned key)
{
	return libevdev_has_event_code(device, EV_KEY, key);
}

static bool is_down(const struct libevdev *device, unsigned key)
{
	return libevdev_get_event_value(device, EV_KEY, key);
}

static bool any_key(const struct libevdev *device, unsigned first, unsigned last,
		    bool (*test)(const struct libevdev *, unsigned))
{
	for (unsigned key = first; key <= last; key++)
		if (test(device, key))
			return true;
	return false;
}

/* Such a device is a keyboard, whatever touch pad or power key it also has. */
static bool has_letters(const struct libevdev *device)
{
	return has_key(device, KEY_A) && has_key(device, KEY_Z);
}

static bool is_button(unsigned key)
{
	return (key >= BTN_MISC && key < KEY_OK) || (key >= BTN_DPAD_UP && key <= BTN_DPAD_RIGHT) ||
	       key >= BTN_TRIGGER_HAPPY;
}

/* Not a mouse's or a game pad's button, and not one that is the system's to act on. */
static bool has_useful_key(const struct libevdev *device, unsigned key)
{
	return has_key(device, key) && !is_button(key) && key != KEY_POWER && key != KEY_POWER2 &&
	       key != KEY_SLEEP && key != KEY_SUSPEND && key != KEY_WAKEUP && key != KEY_RFKILL;
}

static bool is_keypad(const struct libevdev *device)
{
	return any_key(device, KEY_ESC, KEY_MAX, has_useful_key) &&
	       !libevdev_has_event_code(device, EV_REL, REL_X) &&
	       !libevdev_has_event_code(device, EV_ABS, ABS_X);
}

/* Grabbed with a key down, the console would miss its release and take it as held for ever. */
static void keyboard_grab_when_idle(struct keyboard *keyboard)
{
	if (!keyboard->wants_grab || any_key(keyboard->device, KEY_ESC, KEY_MAX, is_down))
		return;
	keyboard->wants_grab = false;

	const int error = libevdev_grab(keyboard->device, LIBEVDEV_GRAB);
	if (error)
		log_warning("cannot have \"%s\" to ourselves: %s",
			    libevdev_get_name(keyboard->device), strerror(-error));
}

static bool holds_ctrl_alt(const struct libevdev *device)
{
	return (is_down(device, KEY_LEFTCTRL) || is_down(device, KEY_RIGHTCTRL)) &&
	       (is_down(device, KEY_LEFTALT) || is_down(device, KEY_RIGHTALT));
}

/* The VT that a key asks for under Ctrl+Alt, or 0. The kernel would see to it, were it shown. */
static int vt_of_key(int key)
{
	if (key >= KEY_F1 && key <= KEY_F10)
		return key - KEY_F1 + 1;
	return key == KEY_F11 ? 11 : key == KEY_F12 ? 12 : 0;
}

static void keyboard_report(struct keyboard *keyboard, int key, enum kn86_key_state state)
{
	if (keyboard->muted || keyboard->reported_down[key] == (state == KN86_KEY_DOWN))
		return;
	keyboard->reported_down[key] = state != KN86_KEY_UP;
	keyboard->handler(keyboard->context, key, state);
}

static void keyboard_handle(struct keyboard *keyboard, const struct input_event *event)
{
	const struct libevdev *const device = keyboard->device;

	if (event->type != EV_KEY || event->code >= KEY_CNT || is_button(event->code) ||
	    event->value < KN86_KEY_UP || event->value > KN86_KEY_REPEAT)
		return;
	if (event->value == KN86_KEY_DOWN && holds_ctrl_alt(device) && vt_of_key(event->code)) {
		keyboard->chord_key = event->code;
		vt_switch(vt_of_key(event->code));
		return;
	}
	if (!holds_ctrl_alt(device) && !is_down(device, keyboard->chord_key))
		keyboard->chord_key = KEY_RESERVED;
	keyboard_report(keyboard, event->code, (enum kn86_key_state)event->value);
}

bool keyboard_holds_chord(const struct keyboard *keyboard)
{
	return keyboard->chord_key != KEY_RESERVED;
}

void keyboard_set_muted(struct keyboard *keyboard, bool muted)
{
	for (int key = 0; muted && key < KEY_CNT; key++)
		keyboard_report(keyboard, key, KN86_KEY_UP);
	keyboard->muted = muted;
}

bool keyboard_read(struct keyboard *keyboard)
{
	unsigned mode = LIBEVDEV_READ_FLAG_NORMAL;

	for (;;) {
		struct input_event event;
		const int status = libevdev_next_event(keyboard->device, mode, &event);

		if (status == -EAGAIN && mode == LIBEVDEV_READ_FLAG_NORMAL)
			break;
		if (status < 0 && status != -EAGAIN)
			return false;
		/* After SYN_DROPPED, libevdev makes up the events that lead to the true state. */
		mode = status == LIBEVDEV_READ_STATUS_SYNC ? LIBEVDEV_READ_FLAG_SYNC
							   : LIBEVDEV_READ_FLAG_NORMAL;
		if (status >= 0)
			keyboard_handle(keyboard, &event);
	}
	keyboard_grab_when_idle(keyboard);
	return true;
}

struct keyboard *keyboard_create(int fd, key_handler *handler, void *context)
{
	struct keyboard *keyboard = calloc(1, sizeof(*keyboard));
	struct libevdev *device = NULL;

	if (!keyboard || libevdev_new_from_fd(fd, &device) < 0 ||
	    !(has_letters(device) || is_keypad(device))) {
		if (device)
			log_info(
				"ignoring \"%s\": it is a pointer, or has no keys but the system's",
				libevdev_get_name(device));
		libevdev_free(device);
		free(keyboard);
		close(fd);
		return NULL;
	}
	keyboard->handler = handler;
	keyboard->context = context;
	keyboard->device = device;
	/* A set of buttons that includes the power button is shared, so that it still works. */
	keyboard->wants_grab = has_letters(device) || !has_key(device, KEY_POWER);
	keyboard_grab_when_idle(keyboard);
	log_info("reading keys from \"%s\"", libevdev_get_name(device));
	return keyboard;
}

void keyboard_destroy(struct keyboard *keyboard)
{
	keyboard_set_muted(keyboard, true);
	close(libevdev_get_fd(keyboard->device));
	libevdev_free(keyboard->device);
	free(keyboard);
}
