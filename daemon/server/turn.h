/*
 * Clients take turns, each bounded by time, since a few bytes can ask for much work. One with more
 * to do is not read from until it has caught up, which is all the back-pressure that it needs.
 */
#ifndef KN86_TURN_H
#define KN86_TURN_H

#include "daemon/server/client.h"

/* Puts the client at the end of the backlog, unless it is there. */
void turn_request(struct client *client);
void turn_cancel(struct client *client);

/* For libevent. The first is given the server, and the rest a client. */
void turn_serve_backlog(evutil_socket_t fd, short what, void *context);
void turn_on_readable(evutil_socket_t fd, short what, void *context);
void turn_on_writable(evutil_socket_t fd, short what, void *context);
void turn_on_deadline(evutil_socket_t fd, short what, void *context);

#endif
