/* Who runs: the user's shell, and giving up root. */
#ifndef KN86TERM_USER_H
#define KN86TERM_USER_H

#include <pwd.h>
#include <stdbool.h>

char *user_shell(void);
/* For good, with the user's groups. Sets errno if it fails. */
bool user_become(const struct passwd *user);

#endif
