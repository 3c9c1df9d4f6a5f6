/* The order of the checks. */
#ifndef KN86_DOCTOR_EXAMINE_H
#define KN86_DOCTOR_EXAMINE_H

#include "client/kn86ctl/doctor/report.h"

/* Runs and prints every check, and returns the exit status. */
int doctor_examine(struct doctor *doctor);

#endif
