/*
 * Splits a text file that arrives in any pieces into lines of UTF-8, however an editor saved it:
 * UTF-8 with or without a byte-order mark or UTF-16 with one, and LF, CRLF or CR.
 */
#ifndef KN86_LINES_H
#define KN86_LINES_H

#include "protocol/buffer.h"

#define LINES_MAX_MIB 4 /* for one line, as UTF-8 */

enum lines_encoding {
	LINES_UNDECIDED,
	LINES_UTF8,
	LINES_UTF16LE,
	LINES_UTF16BE,
};

/* All zeros is the start of a file. */
struct lines {
	size_t number;	   /* of the line just taken, or of the error; the first is 1 */
	const char *error; /* why no more lines will come, or NULL */

	/* The rest is private. */
	struct buffer line;
	enum lines_encoding encoding;
	bool in_line, after_return, has_byte;
	uint8_t byte;	    /* the first of two that make a mark or a UTF-16 unit */
	uint16_t surrogate; /* a high one that waits for its low one */
};

/*
 * Takes bytes off the input up to the end of a line, and returns that line without its ending,
 * terminated, and the caller's to change until the next call. Returns NULL on an error, and when
 * the input is used up; then an unfinished line is kept, unless last says that the file ends here.
 *
 *	while ((line = lines_take(&lines, &input, at_end)))
 *		use(line, lines.number);
 *	if (lines.error)
 *		report(lines.error, lines.number);
 */
char *lines_take(struct lines *lines, struct span *input, bool last);
void lines_free(struct lines *lines);

#endif
