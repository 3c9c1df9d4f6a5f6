/* Events that have been read, and wait for the caller. All zeros is an empty queue. */
#ifndef KN86_QUEUE_H
#define KN86_QUEUE_H

#include "protocol/message.h"

enum {
	QUEUE_LIMIT = 4 * 1024 * 1024 /* bytes; a screenshot fits */
};

struct queue {
	struct buffer waiting; /* encoded, as on the wire */
	struct buffer taken;   /* what the spans of the latest event point into */
	bool has_gap;	       /* events were dropped; its reader clears this */
};

static inline bool queue_is_empty(const struct queue *queue)
{
	return buffer_size(&queue->waiting) == 0;
}

/*
 * A full queue first shrinks to the latest event of each type, so that a caller who comes back to
 * it still learns how things stand. Push and pop return false when memory runs out.
 */
bool queue_push(struct queue *queue, const struct message *event);
/* The first of a queue that is not empty. The spans are valid until the queue changes. */
struct message queue_peek(const struct queue *queue);
/* Takes that event. The spans are valid until the next pop. */
bool queue_pop(struct queue *queue, struct message *event);
void queue_free(struct queue *queue);

#endif
