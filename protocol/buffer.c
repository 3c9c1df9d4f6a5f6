#include "protocol/buffer.h"

#include <stdlib.h>

enum {
	FIRST_CAPACITY = 256
};

uint8_t *buffer_reserve(struct buffer *buffer, size_t size)
{
	const size_t held = buffer_size(buffer);

	if (buffer->memory && buffer->capacity - buffer->end >= size)
		return buffer->memory + buffer->end;
	if (size > SIZE_MAX / 4 - held)
		return NULL;

	/* Growing when more than half is held keeps the moves below from adding up. */
	size_t capacity = buffer->memory ? buffer->capacity : FIRST_CAPACITY;
	while (capacity < held + size || capacity < 2 * held)
		capacity *= 2;
	if (!buffer->memory || capacity != buffer->capacity) {
		uint8_t *memory = realloc(buffer->memory, capacity);

		if (!memory)
			return NULL;
		buffer->memory = memory;
		buffer->capacity = capacity;
	}
	memmove(buffer->memory, buffer->memory + buffer->start, held);
	buffer->start = 0;
	buffer->end = held;
	return buffer->memory + held;
}

void buffer_commit(struct buffer *buffer, size_t size)
{
	buffer->end += size;
}

bool buffer_append(struct buffer *buffer, struct span bytes)
{
	if (bytes.size == 0)
		return true;

	uint8_t *room = buffer_reserve(buffer, bytes.size);
	if (!room)
		return false;
	memcpy(room, bytes.data, bytes.size);
	buffer_commit(buffer, bytes.size);
	return true;
}

void buffer_consume(struct buffer *buffer, size_t size)
{
	buffer->start += size;
	if (buffer->start == buffer->end)
		buffer->start = buffer->end = 0;
}

void buffer_free(struct buffer *buffer)
{
	free(buffer->memory);
	*buffer = (struct buffer){ 0 };
}
