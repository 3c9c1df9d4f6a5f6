/* Programs that a benchmark starts, in a folder of its own, and that end when it does. */
#ifndef KN86_CHILD_H
#define KN86_CHILD_H

#include <stdio.h>
#include <sys/types.h>

#include "kn86client.h"

/* Makes a fresh folder the current one, until the benchmark exits. */
void enter_scratch_folder(void);
/* With output, its standard output can be read there. */
pid_t child_start(const char *const *command, FILE **output);
/* Starts kn86d with its sockets in a new folder of this name. */
pid_t daemon_start(const char *program, const char *folder, const char *clock,
		   const char *coprocessor);
struct kn86 *daemon_connect(const char *folder, unsigned flags);
/* The number after a label in one of the process's files under /proc. */
long child_figure(pid_t child, const char *file, const char *label);
void pause_ms(int ms);

#endif
