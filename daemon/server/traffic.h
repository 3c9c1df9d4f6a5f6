/* Copies commands to monitors and recorders. One that lags loses some, and is told so. */
#ifndef KN86_TRAFFIC_H
#define KN86_TRAFFIC_H

#include "daemon/server/client.h"

/* The type is COMMAND_HELLO for a join, and EVENT_GOODBYE for a leave. The refusal may be NULL. */
void traffic_report(const struct client *sender, unsigned type, struct span payload,
		    const struct refusal *refusal);
/* For a connection that has caught up with its events. */
void traffic_resume(struct client *client);

#endif
