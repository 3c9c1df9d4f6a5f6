/*
 * The frames between the Pi and the Pico. See kn86-pico(7). This file and pico.c stand alone,
 * and allocate nothing, so that Pico firmware can compile them as they are.
 */
#ifndef KN86_PICO_H
#define KN86_PICO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
	PICO_PROTOCOL_MAJOR = 0,
	PICO_PROTOCOL_MINOR = 2,
	PICO_BAUD = 1000000,
	PICO_BYTE_NS = 1000000000 / PICO_BAUD * 10, /* 8N1 */
	PICO_SILENCE_MS = 20,			    /* no frame holds a pause this long */

	PICO_ROWS = 4,
	PICO_COLS = 32,
	PICO_ALL_ROWS = -1,
	PICO_REGISTERS = 14,
	PICO_ENVELOPE_SHAPE = 13, /* any write to this register restarts the envelope */

	PICO_FRAME_MIN = 6,
	PICO_FRAME_MAX = 1024,
	PICO_ENCODED_MAX = PICO_FRAME_MIN + 3 + PICO_COLS, /* the most that pico_encode() writes */
};

enum pico_type {
	PICO_HELLO = 0x01,
	PICO_VERSION_QUERY = 0x03,
	PICO_VERSION_RESPONSE = 0x04,
	PICO_PSG_REG_WRITE = 0x20,
	PICO_PSG_RESET = 0x21,
	PICO_PSG_BULK_WRITE = 0x22,
	PICO_OLED_SET_ROW = 0x30,
	PICO_OLED_CLEAR = 0x33,
	PICO_EVENT = 0xE0,
	PICO_ERROR = 0xF0,
};

enum pico_role {
	PICO_ROLE_PI = 1,
	PICO_ROLE_PICO = 2,
};

enum pico_event {
	PICO_EVENT_OVERFLOW = 1,
	PICO_EVENT_INTERNAL_ERROR = 2,
};

enum pico_error {
	PICO_OK,
	PICO_BAD_FRAME,
	PICO_UNKNOWN_TYPE,
	PICO_BAD_PAYLOAD,
};

struct pico_version {
	uint8_t protocol_major, protocol_minor;
	uint8_t major, minor, patch; /* of the firmware */
};

/* Rows count from 0 here, and from 1 on the wire. */
struct pico_message {
	uint8_t type;
	uint8_t seq; /* 1 to 255 on a request and its answer, else 0 */
	union {
		struct {
			uint8_t role;
			bool had_no_session;
			uint32_t nonce;
		} hello;
		struct pico_version version;
		struct {
			uint8_t reg, value;
		} write;
		uint8_t registers[PICO_REGISTERS];
		struct {
			uint8_t row, column, count;
			uint8_t glyphs[PICO_COLS];
		} text;
		int clear_row; /* or PICO_ALL_ROWS */
		uint8_t event;
		struct {
			uint8_t code, type;
		} error;
	};
};

/* Finds frames in a stream that loses and garbles bytes. All zeros is an empty reader. */
struct pico_reader {
	uint8_t bytes[PICO_FRAME_MAX];
	size_t start, end;
	uint64_t skipped; /* bytes that were part of no frame */
};

uint16_t pico_crc(const uint8_t *bytes, size_t size);
/* Returns the frame's size. The message's fields must be in range. */
size_t pico_encode(const struct pico_message *message, uint8_t frame[PICO_ENCODED_MAX]);

/* Returns how many bytes it took: at least one, once pico_reader_next() has returned false. */
size_t pico_reader_put(struct pico_reader *reader, const uint8_t *bytes, size_t size);
/*
 * Takes the next frame with a good CRC, if there is one. Unless *error is PICO_OK, only the
 * message's type and seq are set. Pass silent once no byte has come for PICO_SILENCE_MS: a
 * false length is then given up, and the frames that it swallowed come out.
 */
bool pico_reader_next(struct pico_reader *reader, bool silent, struct pico_message *message,
		      enum pico_error *error);
bool pico_reader_is_empty(const struct pico_reader *reader);

#endif
