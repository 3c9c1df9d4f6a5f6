/* The words of a script's line, and what each can stand for. */
#ifndef KN86_SCRIPT_WORDS_H
#define KN86_SCRIPT_WORDS_H

#include "protocol/message.h"

#define KEY_PREFIX "KEY_"

/* Each letter that may follow a backslash, and under it the character that it stands for. */
#define ESCAPE_LETTERS "\"\\nrt"
#define ESCAPED_CHARACTERS "\"\\\n\r\t"

enum word_kind {
	WORD_BARE,
	WORD_STRING,
	WORD_ARGUMENT, /* from a shell, and so either */
};

struct word {
	enum word_kind kind;
	struct span text;
};

/* Skips blanks, and says whether a word follows. */
bool word_follows(struct span *line);
/* Takes that word. A string is decoded to *room, which moves on. Returns what is wrong, or NULL. */
const char *word_take(struct span *line, struct word *word, uint8_t **room);

/* In any case. */
bool word_equals(struct span word, struct span known);
/* A number too large for any field saturates. */
bool word_to_integer(struct span word, int64_t *value);
bool word_to_keyword(struct span word, const struct keyword *words, int64_t *value);
bool word_to_attrs(struct span word, const struct keyword *words, int64_t *value);
bool word_to_key(struct span word, int64_t *value);
/* Writes word.size / 2 bytes. */
bool word_to_bytes(struct span word, uint8_t *bytes);

#endif
