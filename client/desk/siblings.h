/* Finds the programs that were installed, or built, along with this one. */
#ifndef KN86_DESK_SIBLINGS_H
#define KN86_DESK_SIBLINGS_H

#include <limits.h>
#include <stdbool.h>

/* Looks beside this program, and then in PATH. */
bool siblings_find(const char *name, char path[PATH_MAX]);
/* Lets the command find them by name too. */
bool siblings_add_to_path(void);

#endif
