/* One connection, from accept to close. */
#ifndef KN86_CLIENT_H
#define KN86_CLIENT_H

#include <linux/input-event-codes.h>

#include "daemon/scene/layer.h"
#include "daemon/server/limits.h"
#include "daemon/server/server.h"

struct key_set {
	uint8_t bits[KEY_CNT / 8];
};

struct client {
	struct server *server;
	TAILQ_ENTRY(client) link;

	/* From the kernel. */
	enum kn86_role role;
	uid_t uid;
	pid_t pid;

	int fd;
	struct event *readable, *writable;
	struct event *deadline; /* for its hello, and later for reading its events */
	struct buffer in, out;
	uint32_t to_skip;	   /* of a payload that was refused unread */
	struct client_list *queue; /* the server's backlog or stalled, or NULL */
	TAILQ_ENTRY(client) queue_link;
	bool socket_is_full;
	bool deaf;   /* it has closed its end, and what it sent before still counts */
	bool ending; /* at its next turn */
	struct refusal goodbye;

	uint32_t id; /* 0 until it says hello */
	char name[KN86_MAX_NAME + 1];
	int64_t joined_ns;
	uint32_t serial;
	bool has_spoken;
	int64_t refused;
	uint64_t ticket;       /* of the last change that it made */
	bool ticket_is_taken;  /* for the command that now waits */
	uint64_t frame_ticket; /* frame-done is due once this is shown; 0: not asked for */
	struct key_set held_keys;

	/* A cartridge's. */
	struct surface *surface;
	int64_t claimed_rank;
	bool has_played;
	bool focus_is_untold;

	/* A control connection's. */
	struct draft *draft;
	struct key_set reserved_keys;
	struct view *view;
	bool watches_cartridges;
	bool monitors;
	uint32_t recorded_id;
	int64_t traffic_lost;
};

/* Takes over a non-blocking socket. Closes it, and returns NULL, on failure. */
struct client *client_create(struct server *server, int fd, enum kn86_role role);
/* Makes a stranger a client, and welcomes it. False when memory runs out. */
bool client_join(struct client *client, const struct message *hello);
/* Ends it at its next turn, with a goodbye unless the reason is none. Safe anywhere. */
void client_end(struct client *client, enum kn86_reason reason, const char *why);
/* Ends it now. Not for the one whose turn it is, nor while its list is being walked. */
void client_destroy(struct client *client);

/* Queues an event, and never blocks. */
void client_send(struct client *client, const struct message *event);
/* Writes what the socket takes. Returns whether it took any. */
bool client_flush(struct client *client);
bool client_is_clogged(const struct client *client);

bool client_has_escape(const struct client *client);
void client_tell_focus(struct client *cartridge);
void client_describe(const struct client *subject, bool gone, struct client *listener);

#endif
