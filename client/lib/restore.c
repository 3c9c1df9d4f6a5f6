#include "client/lib/restore.h"

#include <errno.h>

static bool keep(struct buffer *slot, const struct message *command)
{
	buffer_consume(slot, buffer_size(slot));
	return message_encode(command, slot);
}

static bool keep_sprite(struct restore *restore, const struct message *command)
{
	const size_t size = command->bits.size + command->mask.size;
	const size_t others = restore->sprite_memory - restore->sprite_sizes[command->sprite];
	struct buffer *slot = &restore->commands[command->sprite];

	if (message_size(command) > MESSAGE_HEADER_SIZE + MESSAGE_MAX_PAYLOAD ||
	    others + size > SPRITE_MEMORY)
		return true;
	restore->sprite_sizes[command->sprite] = size;
	restore->sprite_memory = others + size;
	buffer_free(slot);
	return (command->w == 0 && command->h == 0) || message_encode(command, slot);
}

bool restore_note(struct restore *restore, const struct message *command)
{
	switch (command->type) {
	case COMMAND_DISPLAY_SET_MODE:
		return command->choice > KN86_MODE_SPLIT ||
		       keep(&restore->commands[RESTORE_MODE], command);
	case COMMAND_DISPLAY_SET_SPLIT:
		return command->y < 0 || command->y > KN86_HEIGHT ||
		       keep(&restore->commands[RESTORE_SPLIT], command);
	case COMMAND_SPRITE_DEFINE:
		return keep_sprite(restore, command);
	case COMMAND_REQUEST_FRAME:
		restore->wants_frame = true;
		return true;
	default:
		return true;
	}
}

int restore_replay(const struct restore *restore, struct buffer *out)
{
	int count = 0;

	for (int slot = 0; slot < RESTORE_SLOTS; slot++) {
		const struct span command = buffer_span(&restore->commands[slot]);

		if (!buffer_append(out, command))
			return -ENOMEM;
		count += command.size > 0;
	}
	if (restore->wants_frame &&
	    !message_encode(&(struct message){ .type = COMMAND_REQUEST_FRAME }, out))
		return -ENOMEM;
	return count + restore->wants_frame;
}

void restore_free(struct restore *restore)
{
	for (int slot = 0; slot < RESTORE_SLOTS; slot++)
		buffer_free(&restore->commands[slot]);
}
