/* The order of turns, with made-up costs. */
#include <stdlib.h>

#include "daemon/server/backlog.h"
#include "protocol/util.h"
#include "tests/unit/unit.h"

#define TURN_NS (TURN_US * NS_PER_US)

enum {
	WAITERS = 4,
	ROUNDS = 6000,
};

static struct backlog backlog;
static struct waiter waiters[WAITERS];
static int64_t spent[WAITERS];

static void start(void)
{
	backlog = (struct backlog){ 0 };
	backlog_init(&backlog);
	for (int i = 0; i < WAITERS; i++) {
		waiters[i] = (struct waiter){ .backlog = &backlog };
		spent[i] = 0;
		waiter_request_turn(&waiters[i]);
	}
}

/* Each always has more to do. */
static void serve(const int turns_a_command[WAITERS], struct waiter *favourite)
{
	for (int round = 0; round < ROUNDS; round++) {
		struct waiter *waiter = backlog_take_favourite(&backlog, favourite);

		if (!waiter)
			waiter = backlog_take_other(&backlog, favourite);

		const int turns = turns_a_command[waiter - waiters];

		spent[waiter - waiters] += turns;
		waiter_charge(waiter, turns * TURN_NS);
		waiter_request_turn(waiter);
	}
}

START_TEST(costly_commands_buy_no_more_time)
{
	start();
	serve((const int[]){ 1, 3, 20, 1 }, NULL);
	for (int i = 1; i < WAITERS; i++)
		ck_assert_int_le(llabs(spent[i] - spent[0]), 20);
}

START_TEST(the_favourite_has_half_and_no_more)
{
	start();
	serve((const int[]){ 1, 1, 1, 1 }, &waiters[2]);
	ck_assert_int_eq(spent[2], ROUNDS / 2);
	ck_assert_int_eq(spent[0], ROUNDS / 2 / (WAITERS - 1));
}

START_TEST(the_favourite_pays_too)
{
	start();
	serve((const int[]){ 1, 1, 20, 1 }, &waiters[2]);
	ck_assert_int_le(spent[2], 2 * (spent[0] + spent[1] + spent[3]));
}

START_TEST(asking_again_does_not_lose_a_place)
{
	start();
	waiter_request_turn(&waiters[0]);
	ck_assert_ptr_eq(backlog_take_other(&backlog, NULL), &waiters[0]);
}

START_TEST(firmware_has_a_line_of_its_own_and_pays_in_rounds)
{
	struct waiter firmware = { .backlog = &backlog, .role = KN86_ROLE_FIRMWARE };

	start();
	waiter_request_turn(&firmware);
	ck_assert_ptr_eq(backlog_take_firmware(&backlog), &firmware);
	waiter_charge(&firmware, 3 * TURN_NS);
	waiter_request_turn(&firmware);
	ck_assert_ptr_null(backlog_take_firmware(&backlog));
	ck_assert_ptr_null(backlog_take_firmware(&backlog));
	ck_assert_ptr_eq(backlog_take_firmware(&backlog), &firmware);
}

START_TEST(the_stalled_wait_until_they_are_woken)
{
	start();
	for (int i = WAITERS - 1; i >= 0; i--)
		waiter_stall(&waiters[i]);
	ck_assert_ptr_null(backlog_take_other(&backlog, &waiters[0]));
	backlog_wake_stalled(&backlog);
	ck_assert_ptr_eq(backlog_take_other(&backlog, NULL), &waiters[WAITERS - 1]);
}

void add_tests(TCase *tests)
{
	tcase_add_test(tests, costly_commands_buy_no_more_time);
	tcase_add_test(tests, the_favourite_has_half_and_no_more);
	tcase_add_test(tests, the_favourite_pays_too);
	tcase_add_test(tests, asking_again_does_not_lose_a_place);
	tcase_add_test(tests, firmware_has_a_line_of_its_own_and_pays_in_rounds);
	tcase_add_test(tests, the_stalled_wait_until_they_are_woken);
}
