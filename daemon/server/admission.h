/* Who gets in. Connections that say nothing make way for those that do. */
#ifndef KN86_ADMISSION_H
#define KN86_ADMISSION_H

#include "daemon/server/server.h"

/* Makes room for one more stranger. */
void admission_make_way(struct server *server, enum kn86_role role);
/* Drops one stranger, of the user who has the most. False if there is none. */
bool admission_evict(struct server *server, enum kn86_role role);
/* Whether this can be a stranger's first message. If not, ends the connection. */
bool admission_expects(struct client *stranger, struct message_header header);
/* Welcomes a stranger, or ends the connection. */
void admission_greet(struct server *server, struct client *stranger, struct span payload);

#endif
