/* The clients as a whole, and the news that goes to them. */
#ifndef KN86_SERVER_H
#define KN86_SERVER_H

#include "daemon/base/throttle.h"
#include "daemon/pacer/pacer.h"
#include "daemon/server/listener.h"

enum {
	ROLES = KN86_ROLE_FIRMWARE + 1
};

struct client;
TAILQ_HEAD(client_list, client);

struct server {
	struct event_base *base;
	struct display *display;
	struct listener listeners[ROLES];

	/* Oldest first. A stranger has not said hello yet. */
	struct client_list strangers[ROLES], clients[ROLES];
	/* Those with more to do than one turn took, and those that wait for a frame or the wire. */
	struct client_list backlog, stalled;
	struct event *backlog_timer;

	struct client *focused;
	uint32_t last_id;
	int64_t last_rank;
	enum kn86_link_state link;
	struct throttle refusal_log, drop_log;
};

extern const struct keyword output_state_words[];

/* For a server that is all zeros. False when memory runs out. */
bool server_start(struct server *server, struct event_base *base, struct display *display);
/* The descriptors, by role, stay the caller's. */
bool server_listen(struct server *server, const int fds[ROLES]);
void server_stop(struct server *server);

struct client *server_find(const struct server *server, uint32_t id);
/* Tells the cartridges concerned, if the scene's focus has moved. */
void server_follow_focus(struct server *server);
void server_wake_stalled(struct server *server);
void server_announce_link(struct server *server, enum kn86_link_state state);
void server_announce_cartridge(struct server *server, const struct client *cartridge, bool gone);

#endif
