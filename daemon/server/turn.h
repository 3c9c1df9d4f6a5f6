/*
 * Clients take turns, each bounded by time, since a few bytes can ask for much work. One with more
 * to do is not read from until it has caught up, which is all the back-pressure that it needs.
 */
#ifndef KN86_TURN_H
#define KN86_TURN_H

#include "daemon/server/server.h"

/*
 * One round: a turn for each control connection that waits, and a turn's time for cartridges. Poll
 * the sockets and the timers between any two rounds.
 */
void turns_serve(struct server *server);
/* Takes over a non-blocking socket, which came in by the socket of this role. */
void turns_admit(struct server *server, int fd, enum kn86_role role);

#endif
