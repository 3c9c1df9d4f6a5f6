/* Each unit test defines add_tests(). The shared main() runs them, and fails any that leaks. */
#ifndef KN86_UNIT_H
#define KN86_UNIT_H

#include <check.h>

#include "protocol/util.h"

void add_tests(TCase *tests);

/* Runs a test once for each row of a table, with the row's index in _i. */
#define add_table_test(tests, test, table) \
	tcase_add_loop_test(tests, test, 0, (int)ARRAY_LENGTH(table))

/* A seeded generator that gives the same numbers on every machine. */
uint32_t random_below(uint64_t *state, uint32_t bound);

#endif
