#ifndef KN86_BORROW_H
#define KN86_BORROW_H

#include "daemon/config/config.h"

/* Takes the display, from kn86d if need be, prints the report, and gives it back. */
bool report_on_borrowed_display(const struct config *config, int rounds);

#endif
