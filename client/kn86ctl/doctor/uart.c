/* The serial port to the Pico, which opening would disturb. */
#include <stdlib.h>
#include <sys/stat.h>

#include "client/kn86ctl/doctor/checks.h"

#define DEFAULT_PORT "/dev/serial0"

static bool has_word(char *words, const char *wanted)
{
	for (const char *word; (word = strsep(&words, " "));)
		if (text_is(word, wanted))
			return true;
	return false;
}

static void check_port(struct doctor *doctor, const char *device, const char *name)
{
	const int faults_before = doctor->faults;
	char path[PATH_MAX], text[DOCTOR_TEXT_SIZE];

	doctor_read(doctor_path(doctor, path, "/sys/class/tty/console/active"), text);
	if (has_word(text, name))
		doctor_say(doctor, VERDICT_FAULT,
			   "remove console=serial0,115200 from cmdline.txt and reboot",
			   "%s is the kernel's console", name);

	doctor_path(doctor, path, "/run/systemd/units/invocation:serial-getty@%s.service", name);
	if (*doctor_read_link(path, text)) {
		snprintf(text, sizeof(text), "systemctl mask --now serial-getty@%s", name);
		doctor_say(doctor, VERDICT_FAULT, text, "a login prompt holds %s", name);
	}

	/* The mini-UART's address ends the same on every Pi that has one. */
	doctor_read_link(doctor_path(doctor, path, "/sys/class/tty/%s", name), text);
	if (strstr(text, "215040.serial/"))
		doctor_say(doctor, VERDICT_FAULT,
			   "put dtoverlay=disable-bt in config.txt and reboot",
			   "%s is the mini-UART, whose rate drifts with the core clock", name);

	/* A daemon that has the link up can evidently open the port. */
	if (!text_is(doctor->coprocessor.state, "up"))
		doctor_check_node(doctor, device, "dialout");
	if (doctor->faults == faults_before)
		doctor_say(doctor, VERDICT_OK, NULL, "%s is %s", device, name);
}

void doctor_check_uart(struct doctor *doctor)
{
	const struct part_status *link = &doctor->coprocessor;
	const char *device = *link->device ? link->device : DEFAULT_PORT;
	const bool unused = text_is(link->state, "none");
	char path[PATH_MAX], real[PATH_MAX];

	doctor->topic = "uart";
	if (!realpath(doctor_path(doctor, path, "%s", device), real))
		doctor_say(doctor, unused ? VERDICT_NOTE : VERDICT_FAULT,
			   "on a Pi, put enable_uart=1 and dtoverlay=disable-bt in config.txt and "
			   "reboot",
			   "there is no %s", device);
	else if (!unused)
		check_port(doctor, device, strrchr(real, '/') + 1);

	doctor->topic = "pico";
	if (unused)
		doctor_say(doctor, VERDICT_NOTE,
			   "for a real OLED, set coprocessor in kn86d.conf and restart kn86d",
			   "kn86d uses no coprocessor");
	else if (text_is(link->state, "up"))
		doctor_say(doctor, VERDICT_OK, NULL, "the link is up");
	else if (*link->state)
		doctor_say(doctor, VERDICT_FAULT,
			   "check the Pico's power and firmware, and that TX and RX are crossed",
			   "the link is %s%s%s", link->state, *link->problem ? ": " : "",
			   link->problem);
}
