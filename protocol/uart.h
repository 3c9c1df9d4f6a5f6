/* What the daemon and the doctor both know of the Pi's serial ports. */
#ifndef KN86_UART_H
#define KN86_UART_H

#include <stdbool.h>
#include <string.h>

#define DECK_UART "/dev/serial0"
#define ENABLE_UART_CURE "put enable_uart=1 and dtoverlay=disable-bt in config.txt and reboot"

/* Whether config.txt has a say in the port of this name. */
static inline bool uart_is_built_in(const char *device)
{
	return strcmp(device, DECK_UART) == 0 || strcmp(device, "/dev/serial1") == 0 ||
	       strcmp(device, "/dev/ttyS0") == 0 || strstr(device, "/dev/ttyAMA") == device;
}

/* By its path in sysfs: its address ends the same on every Pi that has one. */
static inline bool uart_is_mini(const char *sysfs_path)
{
	return strstr(sysfs_path, "215040.serial/");
}

#endif
