/* A temporary folder that stands in for part of the file system. Paths are relative to it. */
#ifndef KN86_SCRATCH_H
#define KN86_SCRATCH_H

/* Makes the folder and enters it. Returns its full name, which lasts until scratch_leave(). */
const char *scratch_enter(void);
void scratch_leave(void);
/* Makes the folders that lead to a path, removes what is at it, and returns it. */
const char *scratch_make_way(const char *path);
void scratch_remove(const char *path);

#endif
