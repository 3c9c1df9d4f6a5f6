/*
 * Pixels for screenshots and viewers. A viewer asks for each frame and gets what differs from its
 * last, so a slow one skips frames and nothing queues up for it.
 */
#ifndef KN86_VIEW_H
#define KN86_VIEW_H

#include "daemon/pacer/compositor.h"
#include "daemon/server/client.h"

bool view_request(struct client *client, const struct compositor *compositor, struct moment now,
		  struct refusal *refusal);
/* Answers the connection's request-view, if it made one and there is now something to send. */
void view_serve(struct client *client, const struct compositor *compositor, struct moment now);
bool view_send_all(struct client *client, enum panel panel, const struct compositor *compositor,
		   struct moment now, struct refusal *refusal);

#endif
