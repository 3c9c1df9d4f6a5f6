/* A command as the journal keeps it. */
#ifndef KN86_ENTRY_H
#define KN86_ENTRY_H

#include <sys/queue.h>

#include "client/script/setting.h"

/* The library may send one command as several, or as none while the daemon is away. */
struct origin {
	size_t line;
	uint32_t serial_before, last_serial;
	bool unfocused; /* a cartridge sent it without the focus */
};

struct entry {
	TAILQ_ENTRY(entry) link;
	struct origin origin;
	struct rect area;     /* the cells or pixels that it may change */
	struct manner manner; /* as it found it */
	size_t cost;	      /* its memory, and a charge for the work of drawing it */
	uint8_t encoded[];
};

TAILQ_HEAD(entries, entry);

static inline struct message entry_command(const struct entry *entry)
{
	const struct message_header header = message_read_header(entry->encoded);
	struct message command;

	message_decode(&command, header.type,
		       (struct span){ entry->encoded + MESSAGE_HEADER_SIZE, header.payload_size });
	return command;
}

/* The entry must have the room. */
static inline void entry_encode(struct entry *entry, const struct message *command)
{
	message_encode(command, &(struct buffer){ .memory = entry->encoded,
						  .capacity = message_size(command) });
}

#endif
