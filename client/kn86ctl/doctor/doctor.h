/* kn86ctl doctor: looks for what keeps the deck from working, and prints the cure. */
#ifndef KN86_DOCTOR_H
#define KN86_DOCTOR_H

/* A runtime_dir of NULL searches as the library does. Returns the exit status. */
int doctor_run(const char *runtime_dir);

#endif
