/* A queue of bytes in one piece. All zeros is an empty one. It keeps its memory as it drains. */
#ifndef KN86_BUFFER_H
#define KN86_BUFFER_H

#include <stdbool.h>

#include "protocol/util.h"

struct buffer {
	uint8_t *memory;
	size_t start, end, capacity;
};

static inline size_t buffer_size(const struct buffer *buffer)
{
	return buffer->end - buffer->start;
}

/* Valid until the buffer next grows. */
static inline struct span buffer_span(const struct buffer *buffer)
{
	return (struct span){ buffer->memory ? buffer->memory + buffer->start : NULL,
			      buffer_size(buffer) };
}

/* Room for size more bytes, or NULL. buffer_commit() adds those that were then written. */
uint8_t *buffer_reserve(struct buffer *buffer, size_t size);
void buffer_commit(struct buffer *buffer, size_t size);
bool buffer_append(struct buffer *buffer, struct span bytes);
void buffer_consume(struct buffer *buffer, size_t size);
void buffer_free(struct buffer *buffer);

#endif
