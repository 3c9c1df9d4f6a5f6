/* The two listening sockets: inherited from systemd, or made in the runtime folder. */
#ifndef KN86_SOCKETS_H
#define KN86_SOCKETS_H

#include <stdbool.h>
#include <sys/un.h>

#include "daemon/server/limits.h"

struct sockets {
	int fds[ROLES];
	bool inherited;
	int lock;
	struct sockaddr_un made[ROLES]; /* those to remove at the end */
};

/* Logs why it fails. Call sockets_close() either way. */
bool sockets_open(struct sockets *sockets, const char *runtime_dir);
void sockets_close(struct sockets *sockets);

#endif
