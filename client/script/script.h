/* Draw scripts, read and written by the message table, with no I/O. See kn86-draw(5). */
#ifndef KN86_SCRIPT_H
#define KN86_SCRIPT_H

#include "client/script/chord.h"
#include "client/tool/report.h"

/* Commands that only a script has. They are numbered after the protocol's, and never sent. */
enum {
	SCRIPT_NOTHING = 0,		 /* a blank line or a comment */
	SCRIPT_SLEEP = MESSAGE_TYPE_END, /* count: milliseconds */
	SCRIPT_SPRITE_LOAD,		 /* sprite, text: the file */
	SCRIPT_TYPE_END
};

/* NULL unless scripts have such a command. */
const struct message_spec *script_spec(unsigned type);
/* Points to the types of the commands that start with this word, in any case, and counts them. */
size_t script_find(struct span word, const unsigned **types);
/* Judges by the fields that come before this one. */
bool script_may_leave_out(const struct field *field, const struct message *command);

/* All zeros is ready for use. */
struct script_parser {
	struct message command; /* its spans are valid until the next parse */
	struct chord chord;	/* held around a key command */
	char problem[PROBLEM_SIZE];
	struct buffer storage;
};

/* Each fills in the command, or returns false and fills in the problem. */
bool script_parse_line(struct script_parser *parser, struct span line);
/* Words from a shell: each is taken as it is, with no quotes or escapes. */
bool script_parse_arguments(struct script_parser *parser, char *const *arguments, size_t count);
void script_parser_free(struct script_parser *parser);

/* These append text that is safe on a terminal, with no line ending. False: out of memory. */
bool script_write(const struct message *command, struct buffer *out);
bool script_write_string(struct span text, struct buffer *out);
/* "gfx-pixel X Y on|off|xor" */
bool script_write_usage(const struct message_spec *spec, struct buffer *out);
bool script_write_format(struct buffer *out, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
