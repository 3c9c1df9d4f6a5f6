/*
 * Bounds calls that cannot be made non-blocking, such as a write to a descriptor that other
 * processes share. Between the two functions, one that waits too long fails with EINTR.
 */
#ifndef KN86_PATIENCE_H
#define KN86_PATIENCE_H

void patience_begin(int ms);
/* Keeps errno. */
void patience_end(void);

#endif
