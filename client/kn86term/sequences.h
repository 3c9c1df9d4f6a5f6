/* What a program may ask of the terminal. Whatever is not named here does nothing. */
#ifndef KN86TERM_SEQUENCES_H
#define KN86TERM_SEQUENCES_H

#include "client/kn86term/machine.h"

/* As libvterm's parser gives it. A leader or an intermediate that is absent is 0. */
struct csi {
	char leader, intermediate, final;
	const long *arguments;
	int count;
};

void sequence_control(struct machine *machine, unsigned char control);
/* The bytes that followed ESC. */
void sequence_escape(struct machine *machine, const char *bytes, size_t size);
void sequence_csi(struct machine *machine, const struct csi *csi);

#endif
