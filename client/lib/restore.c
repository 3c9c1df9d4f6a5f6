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

/* The slot of a command that sets one value, or NULL. */
static struct buffer *slot_of(struct restore *restore, const struct message *command, bool firmware)
{
	struct buffer *const slots = restore->commands;

	if (command->type == COMMAND_TEXT_JOIN)
		return &slots[RESTORE_JOIN];
	if (firmware)
		return command->type == COMMAND_MODAL ? &slots[RESTORE_MODAL] : NULL;
	switch (command->type) {
	case COMMAND_DISPLAY_SET_MODE:
		return command->choice <= KN86_MODE_OVERLAY ? &slots[RESTORE_MODE] : NULL;
	case COMMAND_DISPLAY_SET_SPLIT:
		return command->y >= 0 && command->y <= KN86_HEIGHT ? &slots[RESTORE_SPLIT] : NULL;
	case COMMAND_GFX_PATTERN:
		return &slots[RESTORE_PATTERN];
	default:
		return NULL;
	}
}

bool restore_note(struct restore *restore, const struct message *command, bool firmware)
{
	if (restore->disabled)
		return true;
	restore->wants_frame |= command->type == COMMAND_REQUEST_FRAME;
	if (command->type == COMMAND_SPRITE_DEFINE && !firmware)
		return keep_sprite(restore, command);

	struct buffer *const slot = slot_of(restore, command, firmware);
	return !slot || keep(slot, command);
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
