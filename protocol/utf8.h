#ifndef KN86_UTF8_H
#define KN86_UTF8_H

#include "protocol/util.h"

enum {
	UTF8_MAX = 4,
	UTF8_INVALID = 0x110000,
};

/* Takes one character off text that is not empty. A bad byte goes alone, as UTF8_INVALID. */
uint32_t utf8_take(struct span *text);
size_t utf8_put(uint32_t character, uint8_t out[UTF8_MAX]);

/*
 * Copies text as valid UTF-8 that no terminal or log can act on: bad bytes, controls and
 * direction overrides become '?'. Cuts between characters to fit, and terminates. Returns out.
 */
char *utf8_printable(struct span text, char *out, size_t room);

#endif
