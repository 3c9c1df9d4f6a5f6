#ifndef KN86_COUNTERS_H
#define KN86_COUNTERS_H

#include <stdint.h>

struct coproc_counters {
	int64_t frames_sent, bytes_sent, frames_received, bytes_received;
	int64_t bytes_skipped; /* while looking for a frame */
	int64_t heartbeats_missed, sessions, repairs, overflows, errors, reopens, port_changes;
};

#endif
