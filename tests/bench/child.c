#include "tests/bench/child.h"

#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "daemon/bench/measure.h"

static char scratch[] = "/tmp/kn86-bench-XXXXXX";
static pid_t children[16];
static size_t child_count;

static int remove_entry(const char *path, UNUSED const struct stat *status, UNUSED int kind,
			UNUSED struct FTW *walk)
{
	return remove(path);
}

static void clean_up(void)
{
	while (child_count > 0) {
		kill(children[--child_count], SIGKILL);
		waitpid(children[child_count], NULL, 0);
	}
	nftw(scratch, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

void enter_scratch_folder(void)
{
	require(mkdtemp(scratch) && chdir(scratch) == 0 && atexit(clean_up) == 0,
		"making a folder");
}

pid_t child_start(const char *const *command, FILE **output)
{
	int ends[2];

	require(child_count < ARRAY_LENGTH(children) && pipe2(ends, O_CLOEXEC) == 0,
		"making a pipe");
	const pid_t child = fork();
	require(child >= 0, "forking");
	if (child == 0) {
		const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);

		dup2(output ? ends[1] : nowhere, STDOUT_FILENO);
		dup2(nowhere, STDERR_FILENO);
		execv(command[0], (char *const *)command);
		_exit(EXIT_FAILURE);
	}
	close(ends[1]);
	if (output)
		*output = fdopen(ends[0], "r");
	else
		close(ends[0]);
	return children[child_count++] = child;
}

pid_t daemon_start(const char *program, const char *folder, const char *clock,
		   const char *coprocessor)
{
	return child_start((const char *[]){ program, "--config", "/dev/null", "--runtime-dir",
					     folder, "--output", "memory", "--clock", clock,
					     "--coprocessor", coprocessor, NULL },
			   NULL);
}

struct kn86 *daemon_connect(const char *folder, unsigned flags)
{
	struct kn86 *deck;

	for (int tries = 0; kn86_connect_at(&deck, folder, "bench", flags) < 0; tries++) {
		require(tries < 500, kn86_strerror(deck));
		kn86_disconnect(deck);
		pause_ms(10);
	}
	return deck;
}

long child_figure(pid_t child, const char *file, const char *label)
{
	char line[256];
	long figure = -1;

	snprintf(line, sizeof(line), "/proc/%d/%s", child, file);
	FILE *stream = fopen(line, "re");
	require(stream, line);
	while (figure < 0 && fgets(line, sizeof(line), stream))
		if (strncmp(line, label, strlen(label)) == 0)
			figure = strtol(line + strlen(label), NULL, 10);
	fclose(stream);
	require(figure >= 0, label);
	return figure;
}

void pause_ms(int ms)
{
	nanosleep(&(struct timespec){ ms / 1000, ms % 1000 * NS_PER_MS }, NULL);
}
