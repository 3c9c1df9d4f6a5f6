#include "daemon/input/keyboards.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <sys/queue.h>
#include <sys/stat.h>

#include "daemon/base/hotplug.h"
#include "daemon/base/log.h"
#include "daemon/base/timer.h"

#define NODES "/dev/input/event[0-9]*"

enum {
	OPEN_RETRIES =
		8 /* some seconds before a complaint, for udev to give a new node its group */
};

/*
 * A node that has been looked at. One that is no keyboard is remembered too, since closing an
 * input device stalls for milliseconds. A node made anew under an old name has a new inode.
 */
struct node {
	LIST_ENTRY(node) link;
	ino_t inode;
	bool present;
	struct keyboard *keyboard;
	struct event *readable;
};

LIST_HEAD(node_list, node);

struct keyboards {
	key_handler *handler;
	void *context;
	struct event_base *base;
	struct hotplug *hotplug;
	struct node_list nodes;
	int retries;
};

static void node_destroy(struct node *node)
{
	LIST_REMOVE(node, link);
	event_destroy(node->readable);
	if (node->keyboard)
		keyboard_destroy(node->keyboard);
	free(node);
}

static void on_readable(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
	struct node *node = context;

	if (!keyboard_read(node->keyboard))
		node_destroy(node);
}

/* False, with errno, when it is worth another try. */
static bool keyboards_look_at(struct keyboards *keyboards, const char *path)
{
	struct stat status;
	struct node *node;

	if (stat(path, &status) < 0)
		return false;
	LIST_FOREACH(node, &keyboards->nodes, link) {
		if (node->inode == status.st_ino) {
			node->present = true;
			return true;
		}
	}

	node = calloc(1, sizeof(*node));
	const int fd = node ? open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC) : -1;
	if (fd < 0) {
		free(node);
		return false;
	}
	node->inode = status.st_ino;
	node->present = true;
	node->keyboard = keyboard_create(fd, keyboards->handler, keyboards->context);
	LIST_INSERT_HEAD(&keyboards->nodes, node, link);
	if (!node->keyboard)
		return true;
	node->readable = event_new(keyboards->base, fd, EV_READ | EV_PERSIST, on_readable, node);
	if (node->readable && event_add(node->readable, NULL) == 0)
		return true;
	node_destroy(node);
	return false;
}

static void keyboards_forget_absent(struct keyboards *keyboards)
{
	for (struct node *node = LIST_FIRST(&keyboards->nodes), *next; node; node = next) {
		next = LIST_NEXT(node, link);
		if (node->present)
			node->present = false;
		else
			node_destroy(node);
	}
}

static void keyboards_scan(void *context, enum hotplug_cause cause)
{
	struct keyboards *keyboards = context;
	glob_t paths = { 0 };
	bool complete = true;

	keyboards->retries =
		cause != HOTPLUG_RETRY ? 0 : min_int(keyboards->retries + 1, OPEN_RETRIES + 1);
	hotplug_watch(keyboards->hotplug, NODES);
	glob(NODES, 0, NULL, &paths);
	for (size_t i = 0; i < paths.gl_pathc; i++) {
		if (keyboards_look_at(keyboards, paths.gl_pathv[i]))
			continue;
		complete = false;
		if (keyboards->retries == OPEN_RETRIES)
			log_warning("cannot open %s (%s): is the daemon's user in the group input?",
				    paths.gl_pathv[i], strerror(errno));
	}
	globfree(&paths);
	keyboards_forget_absent(keyboards);
	if (!complete && keyboards->retries < OPEN_RETRIES)
		hotplug_retry(keyboards->hotplug);
}

struct keyboards *keyboards_open(struct event_base *base, key_handler *handler, void *context)
{
	struct keyboards *keyboards = calloc(1, sizeof(*keyboards));

	if (keyboards)
		keyboards->hotplug = hotplug_create(base, NULL, keyboards_scan, keyboards);
	if (!keyboards || !keyboards->hotplug) {
		log_error("cannot watch for keyboards: %s", strerror(ENOMEM));
		free(keyboards);
		return NULL;
	}
	keyboards->handler = handler;
	keyboards->context = context;
	keyboards->base = base;
	keyboards_scan(keyboards, HOTPLUG_NODE);
	return keyboards;
}

void keyboards_close(struct keyboards *keyboards)
{
	if (!keyboards)
		return;
	for (struct node *node = LIST_FIRST(&keyboards->nodes), *next; node; node = next) {
		next = LIST_NEXT(node, link);
		node_destroy(node);
	}
	hotplug_destroy(keyboards->hotplug);
	free(keyboards);
}
