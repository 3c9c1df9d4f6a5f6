#ifndef KN86_BENCH_REPORT_H
#define KN86_BENCH_REPORT_H

#include "daemon/output/output.h"

/* Describes the machine, and runs every trial on an output in XRGB8888. */
void print_report(const struct output *output, int rounds);

#endif
