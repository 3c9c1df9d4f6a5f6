/* Owns the daemon's parts, and passes word between them. */
#ifndef KN86_DAEMON_H
#define KN86_DAEMON_H

#include "daemon/input/battery.h"
#include "daemon/input/keyboards.h"
#include "daemon/server/server.h"

struct daemon {
	struct event_base *base;
	struct config config;
	struct server server;
	struct battery battery;
	struct keyboards *keyboards;
	bool wants_keyboards;
	bool status_is_stale;
	struct display display;
};

/* Starts all but the sockets. Logs why, and returns NULL, on failure. */
struct daemon *daemon_create(const struct config *config);
/* Takes NULL. */
void daemon_destroy(struct daemon *daemon);
void daemon_reconfigure(struct daemon *daemon, struct config *fresh);
/* Catches up with what the last events changed. Call it before each wait for more. */
void daemon_settle(struct daemon *daemon);

#endif
