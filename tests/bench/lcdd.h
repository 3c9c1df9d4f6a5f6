/* LCDd with its text driver at 80x25, on a loopback port of its own. */
#ifndef KN86_LCDD_H
#define KN86_LCDD_H

#include <stdio.h>
#include <sys/types.h>

#include "protocol/geometry.h"

struct page_text {
	char rows[KN86_LAST_ROW][KN86_COLS + 1];
};

struct lcdd {
	pid_t pid;
	int socket;
	FILE *screen;
};

void lcdd_start(struct lcdd *lcdd);
/* Returns once every row has come out of the driver. */
void lcdd_show(const struct lcdd *lcdd, const struct page_text *page);

#endif
