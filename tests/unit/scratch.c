#include "tests/unit/scratch.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/unit/unit.h"

static char folder[PATH_MAX];

const char *scratch_enter(void)
{
	snprintf(folder, sizeof(folder), "%s/kn86-XXXXXX", P_tmpdir);
	ck_assert(mkdtemp(folder) && chdir(folder) == 0);
	return folder;
}

static int remove_entry(const char *path, UNUSED const struct stat *status, UNUSED int type,
			UNUSED struct FTW *place)
{
	return remove(path);
}

void scratch_remove(const char *path)
{
	nftw(path, remove_entry, FOPEN_MAX, FTW_DEPTH | FTW_PHYS);
}

void scratch_leave(void)
{
	scratch_remove(folder);
}

const char *scratch_make_way(const char *path)
{
	char parent[PATH_MAX];

	for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
		snprintf(parent, sizeof(parent), "%.*s", (int)(slash - path), path);
		mkdir(parent, S_IRWXU);
	}
	scratch_remove(path);
	return path;
}
