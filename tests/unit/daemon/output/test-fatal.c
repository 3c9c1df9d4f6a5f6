/* The last act runs, and the process still ends as the signal would have ended it. */
#include <signal.h>
#include <stdbool.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/output/fatal.h"
#include "tests/unit/unit.h"

static const struct {
	void (*before)(int);
	int number;
	bool fatal;
} cases[] = {
	{ SIG_DFL, SIGSEGV, true },  { SIG_DFL, SIGABRT, true },   { SIG_DFL, SIGBUS, true },
	{ SIG_DFL, SIGQUIT, true },  { SIG_DFL, SIGUSR1, true },   { SIG_DFL, SIGXCPU, true },
	{ SIG_IGN, SIGPIPE, false }, { SIG_DFL, SIGWINCH, false }, { SIG_DFL, SIGCHLD, false },
};

static int ends[2];

static void last_act(void)
{
	if (write(ends[1], "!", 1) != 1)
		_exit(1);
}

START_TEST(acts_once_and_then_dies_of_the_same_signal)
{
	char acts[2];
	int status = 0;

	ck_assert_int_eq(pipe(ends), 0);

	const pid_t child = fork();
	if (child == 0) {
		setrlimit(RLIMIT_CORE, &(struct rlimit){ 0 });
		signal(cases[_i].number, cases[_i].before);
		fatal_signals_catch(last_act);
		raise(cases[_i].number);
		_exit(0);
	}
	close(ends[1]);
	ck_assert_int_eq(waitpid(child, &status, 0), child);
	ck_assert_int_eq(read(ends[0], acts, sizeof(acts)), cases[_i].fatal);
	ck_assert_int_eq(WIFSIGNALED(status) ? WTERMSIG(status) : status,
			 cases[_i].fatal ? cases[_i].number : 0);
	close(ends[0]);
}

void add_tests(TCase *tests)
{
	add_table_test(tests, acts_once_and_then_dies_of_the_same_signal, cases);
}
