/* The firmware commands of a draw script, given on the command line. */
#ifndef KN86_ONE_LINE_H
#define KN86_ONE_LINE_H

#include <stdbool.h>

#include "client/tool/suggest.h"

bool one_line_exists(const char *name);
/* True for a command of scripts that has no one-line form. */
bool one_line_needs_script(const char *name);
void one_line_suggest(struct suggestion *suggestion);
/* Prints each form of the named command, or of all for NULL. */
void one_line_print_help(const char *name);
/* The arguments start with the command's name. Returns the exit status. */
int one_line_run(const char *runtime_dir, char *const *arguments, size_t count);

#endif
