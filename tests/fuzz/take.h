/* Takes values off a fuzzer's input. Past its end they are zeros. */
#ifndef KN86_TAKE_H
#define KN86_TAKE_H

#include "protocol/message.h"

uint8_t take_byte(struct span *input);
/* A byte that counts, and then that many. */
struct span take_span(struct span *input);
/*
 * A type, and then its fields as the message table has them, so that a new command is reached
 * unaided. A span is counted by a byte, and an id is one. False if that makes no message.
 */
bool take_message(struct span *input, struct message *message);

#endif
