#include "tests/unit/unit.h"

#include <fcntl.h>
#include <stdlib.h>

enum {
	TIMEOUT_SECONDS = 300,
	DESCRIPTORS_WATCHED = 256,
};

static int descriptors_before;

uint32_t random_below(uint64_t *state, uint32_t bound)
{
	*state = *state * 6364136223846793005U + 1442695040888963407U;
	return (uint32_t)((*state >> 32) * bound >> 32);
}

static int count_descriptors(void)
{
	int count = 0;

	for (int fd = 0; fd < DESCRIPTORS_WATCHED; fd++)
		count += fcntl(fd, F_GETFD) >= 0;
	return count;
}

static void note_descriptors(void)
{
	descriptors_before = count_descriptors();
}

static void check_descriptors(void)
{
	ck_assert_msg(count_descriptors() == descriptors_before, "a descriptor leaked");
}

int main(void)
{
	Suite *suite = suite_create("unit");
	TCase *tests = tcase_create("unit");

	tcase_set_timeout(tests, TIMEOUT_SECONDS);
	tcase_add_checked_fixture(tests, note_descriptors, check_descriptors);
	add_tests(tests);
	suite_add_tcase(suite, tests);

	SRunner *runner = srunner_create(suite);
	srunner_set_tap(runner, "-");
	srunner_run_all(runner, CK_SILENT);
	const int failed = srunner_ntests_failed(runner);
	srunner_free(runner);
	return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
