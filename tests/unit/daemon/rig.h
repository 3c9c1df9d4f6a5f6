/* The whole daemon inside a test's own process, on socket pairs, with the manual clock. */
#ifndef KN86_RIG_H
#define KN86_RIG_H

#include "daemon/daemon.h"

/* The cartridges have the escape. Aborts on failure, as all of these do. */
struct daemon *rig_create(void);
/* Drops every client and starts afresh, far sooner than a new daemon would. NULL: no roster. */
void rig_restart(struct daemon *daemon, const char *folder);
/* Returns the client's end, which is non-blocking. */
int rig_dial(struct daemon *daemon, enum kn86_role role);
/* The same, having said hello. */
int rig_connect(struct daemon *daemon, enum kn86_role role);
/* Runs the daemon until it has dealt with these bytes, and throws its events away. */
void rig_feed(struct daemon *daemon, int fd, struct span bytes);
void rig_send(struct daemon *daemon, int fd, const struct message *command);
void rig_disconnect(struct daemon *daemon, int fd);

#endif
