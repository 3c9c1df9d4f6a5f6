/* Judges each command by the one table of who may do what, and carries it out. */
#ifndef KN86_DISPATCH_H
#define KN86_DISPATCH_H

#include "daemon/server/client.h"

/* Refuses a command that is unknown or too large, whose payload must then be skipped. */
bool dispatch_refuses_unread(struct client *client, struct message_header header);
/* False when it has to wait for a frame or for the wire: offer it again once woken. */
bool dispatch_command(struct client *client, unsigned type, struct span payload);

#endif
