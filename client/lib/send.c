/* Checks commands, cuts them to size, and buffers them. */
#include <errno.h>

#include "client/lib/deck.h"
#include "protocol/codepage.h"

enum {
	FLUSH_SIZE = 128 * 1024, /* a frame with a whole bitmap is still one write */
	BUFFER_LIMIT = 4 * 1024 * 1024,
	BAND_SIZE = MESSAGE_MAX_PAYLOAD / 2,
};

static bool draws(enum message_type type)
{
	return (type >= COMMAND_TEXT_ATTR && type <= COMMAND_DRAW_SPRITE &&
		type != COMMAND_SPRITE_DEFINE) ||
	       type == COMMAND_CIPHER_GRID;
}

/* Follows where frames begin and end. False for the rest of one whose beginning is lost. */
static bool frame_admits(struct kn86 *deck, enum message_type type)
{
	const bool whole = !deck->torn;

	if (type == COMMAND_PRESENT)
		deck->drawing = deck->torn = false;
	else if (draws(type))
		deck->drawing = true;
	else
		return true;
	return whole;
}

static int check(struct kn86 *deck, const struct message *command)
{
	const char *name = message_spec(command->type)->name;
	const struct field *misfit = message_misfit(command);

	if (misfit)
		return deck_fail(deck, -ERANGE, "%s: %s is beyond what the command can carry", name,
				 misfit->name);
	if (!message_sizes_agree(command))
		return deck_fail(deck, -EINVAL, "%s: the bits are missing, or of the wrong size",
				 name);
	return 0;
}

static int send_one(struct kn86 *deck, const struct message *command)
{
	if (buffer_size(&deck->out) >= BUFFER_LIMIT)
		return deck_fail(deck, -EAGAIN,
				 "the daemon is too far behind: wait for events, and try again");
	if (!(deck->flags & KN86_CONNECT_FIRMWARE) && !restore_note(&deck->restore, command))
		return deck_out_of_memory(deck);
	if (frame_admits(deck, command->type) && deck->state == CONNECTION_UP) {
		if (!message_encode(command, &deck->out))
			return deck_out_of_memory(deck);
		deck->serial++;
	}

	const bool futile = deck->backlog && deck->flags & KN86_CONNECT_NONBLOCK;
	if (command->type == COMMAND_PRESENT || (buffer_size(&deck->out) >= FLUSH_SIZE && !futile))
		return kn86_flush(deck);
	return 0;
}

static int send_bands(struct kn86 *deck, const struct message *blit)
{
	const size_t stride = bits_size(blit->w, 1);
	struct message band = *blit;
	int error = 0;

	for (int row = 0; row < blit->h && blit->y + row <= INT16_MAX && !error; row += band.h) {
		band.y = blit->y + row;
		band.h = min_int(blit->h - row, (int)(BAND_SIZE / stride));
		band.bits = (struct span){ blit->bits.data + row * stride, band.h * stride };
		error = send_one(deck, &band);
	}
	return error;
}

/* The most that one message carries, without parting a letter from its accents. */
static size_t piece_size(struct span text)
{
	struct span rest = { text.data, min_size(text.size, MESSAGE_MAX_TEXT - UTF8_MAX) };
	size_t size = 0;

	if (text.size <= MESSAGE_MAX_TEXT)
		return text.size;
	while (rest.size > UTF8_MAX) {
		size = rest.data - text.data;
		codepage_take(&rest);
	}
	return size > 0 ? size : (size_t)(rest.data - text.data);
}

/* Only the teletype could show more than the first piece. */
static int send_pieces(struct kn86 *deck, const struct message *command)
{
	struct message piece = *command;
	struct span rest = command->text;
	int error;

	do {
		piece.text = (struct span){ rest.data, piece_size(rest) };
		rest = (struct span){ rest.data + piece.text.size, rest.size - piece.text.size };
		error = check(deck, &piece);
		if (!error)
			error = send_one(deck, &piece);
	} while (!error && rest.size > 0 && command->type == COMMAND_TEXT_PRINT);
	return error;
}

int deck_send(struct kn86 *deck, const struct message *command)
{
	if (deck->state == CONNECTION_ENDED)
		return deck->failure;
	if (command->text.size > MESSAGE_MAX_TEXT)
		return send_pieces(deck, command);

	const int error = check(deck, command);
	if (error)
		return error;
	if (command->type == COMMAND_GFX_BLIT && command->bits.size > BAND_SIZE)
		return send_bands(deck, command);
	return send_one(deck, command);
}
