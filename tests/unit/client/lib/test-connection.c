/* Finding the daemon, losing it, and coming back. */
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/unit/client/lib/false-daemon.h"

enum {
	NOBODY = 65534
};

static void expect_error(const struct kn86 *deck, const char *part)
{
	ck_assert_msg(strstr(kn86_strerror(deck), part), "got: %s", kn86_strerror(deck));
}

static void expect_connect(const char *folder, unsigned flags, int error, const char *part)
{
	struct kn86 *deck;

	ck_assert_int_eq(kn86_connect_at(&deck, folder, "test", flags), error);
	ck_assert_int_eq(kn86_present(deck), error);
	expect_error(deck, part);
	kn86_disconnect(deck);
}

START_TEST(the_search_follows_the_environment)
{
	struct sockaddr_un found[DECK_MAX_ADDRESSES];

	setenv("KN86_RUNTIME_DIR", "/a", 1);
	setenv("XDG_RUNTIME_DIR", "/b", 1);
	ck_assert_int_eq(deck_addresses("/given", KN86_CONNECT_FIRMWARE, found), 1);
	ck_assert_str_eq(found[0].sun_path, "/given/control.sock");
	ck_assert_int_eq(deck_addresses(NULL, 0, found), 1);
	ck_assert_str_eq(found[0].sun_path, "/a/cartridge.sock");
	setenv("KN86_RUNTIME_DIR", "", 1);
	ck_assert_int_eq(deck_addresses(NULL, 0, found), 2);
	ck_assert_str_eq(found[0].sun_path, "/b/kn86d/cartridge.sock");
	ck_assert_str_eq(found[1].sun_path, "/run/kn86d/cartridge.sock");
	unsetenv("XDG_RUNTIME_DIR");
	ck_assert_int_eq(deck_addresses(NULL, 0, found), 1);
	ck_assert_str_eq(found[0].sun_path, "/run/kn86d/cartridge.sock");
}
END_TEST

START_TEST(a_failure_to_connect_says_what_to_do)
{
	char long_folder[200] = { 0 };
	struct rig rig;

	rig_open(&rig, 0);
	memset(long_folder, 'x', sizeof(long_folder) - 1);
	expect_connect(long_folder, 0, -ENAMETOOLONG, "use a shorter folder");
	expect_connect(rig.folder, 0x100, -EINVAL, "flags");
	expect_connect(rig.folder, KN86_CONNECT_FIRMWARE, -ENOENT, "control.sock: start kn86d");

	const bool root = geteuid() == 0;
	ck_assert_int_eq(chmod(rig.deck->address.sun_path, 0), 0);
	ck_assert(!root || seteuid(NOBODY) == 0);
	expect_connect(rig.folder, 0, -EACCES, "not in group kn86-cart");
	ck_assert(!root || seteuid(0) == 0);

	ck_assert_int_eq(chmod(rig.deck->address.sun_path, S_IRWXU), 0);
	close(rig.listener);
	rig.listener = -1;
	expect_connect(rig.folder, 0, -ECONNREFUSED, "no daemon at /tmp/kn86-");
	rig_close(&rig);
}
END_TEST

START_TEST(a_bad_first_handshake_is_final)
{
	static const struct {
		int error;
		const char *part;
	} wanted[] = {
		{ -EPROTO, "does not speak" },		 { -EPROTO, "not a kn86d" },
		{ -ECONNRESET, "limit: name?too long" }, { -ECONNRESET, "went away" },
		{ -ETIMEDOUT, "does not answer" },
	};
	struct rig rig;

	rig_dial(&rig, 0);
	if (_i == 0)
		rig_say_bytes(&rig, span_of("SSH-2.0-OpenSSH\r\n"));
	else if (_i == 1)
		SAY(&rig, WELCOME, .magic = PROTOCOL_MAGIC, .version = PROTOCOL_VERSION + 1);
	else if (_i == 2)
		SAY(&rig, GOODBYE, .reason = KN86_REASON_LIMIT, .text = span_of("name\ntoo long"));
	else if (_i == 3)
		rig_hang_up(&rig);
	else
		rig.deck->deadline = clock_now();
	ck_assert_int_eq(kn86_flush(rig.deck), wanted[_i].error);
	expect_error(rig.deck, wanted[_i].part);
	rig_close(&rig);
}
END_TEST

static const struct {
	enum kn86_reason reason;
	unsigned flags;
	int error;
} goodbyes[] = {
	{ KN86_REASON_KICKED, 0, -ECONNABORTED },
	{ KN86_REASON_MALFORMED, 0, -EPROTO },
	{ KN86_REASON_UNSUPPORTED, 0, -EPROTONOSUPPORT },
	{ KN86_REASON_LIMIT, KN86_CONNECT_ONCE, -ECONNRESET },
	{ KN86_REASON_LIMIT, 0, 0 },
};

/* The write fails first, which must raise no SIGPIPE, and must not hide the goodbye. */
START_TEST(a_goodbye_decides_whether_to_come_back)
{
	const struct kn86_event *event;
	struct rig rig;

	rig_open(&rig, goodbyes[_i].flags);
	SAY(&rig, KEY, .key = 1);
	SAY(&rig, GOODBYE, .reason = goodbyes[_i].reason, .text = span_of("because"));
	rig_hang_up(&rig);
	ck_assert_int_eq(kn86_present(rig.deck), goodbyes[_i].error);
	expect_error(rig.deck, "because");
	rig_expect_event(&rig, KN86_EVENT_KEY);
	ck_assert_int_eq(kn86_next_event(rig.deck, &event, -1),
			 goodbyes[_i].error ? goodbyes[_i].error : 1);
	if (!goodbyes[_i].error)
		rig_restart(&rig);
	rig_close(&rig);
}
END_TEST

START_TEST(a_restart_restores_rank_sprites_mode_and_the_frame_request)
{
	static const uint8_t bits[] = { 1, 2, 3 };
	struct rig rig;

	rig_open(&rig, 0);
	SAY(&rig, FOCUS, .on = 1, .rank = 1234);
	kn86_display_set_mode(rig.deck, KN86_MODE_SPLIT);
	kn86_display_set_split(rig.deck, 100);
	kn86_display_set_split(rig.deck, KN86_HEIGHT + 1);
	kn86_sprite_define(rig.deck, 1, 8, 1, bits, NULL);
	kn86_sprite_define(rig.deck, 2, 8, 1, bits, NULL);
	kn86_sprite_define(rig.deck, 2, 0, 0, NULL, NULL);
	kn86_request_frame(rig.deck);
	rig_hang_up(&rig);
	ck_assert_int_eq(kn86_sync(rig.deck), -ENOTCONN);
	ck_assert_uint_eq(kn86_get_id(rig.deck), 0);
	ck_assert_int_eq(kn86_sprite_define(rig.deck, 1, 8, 1, bits + 1, bits + 2), 0);
	ck_assert_int_eq(kn86_cipher_emit(rig.deck, "dropped"), 0);
	rig_await_hello(&rig);
	ck_assert_int_eq(rig.command.rank, 1234);
	rig_welcome(&rig);

	const struct message *sprite = rig_expect(&rig, COMMAND_SPRITE_DEFINE);
	ck_assert(sprite->sprite == 1 && *sprite->bits.data == 2 && *sprite->mask.data == 3);
	ck_assert_int_eq(rig_expect(&rig, COMMAND_DISPLAY_SET_MODE)->choice, KN86_MODE_SPLIT);
	ck_assert_int_eq(rig_expect(&rig, COMMAND_DISPLAY_SET_SPLIT)->y, 100);
	rig_expect(&rig, COMMAND_REQUEST_FRAME);
	rig_expect_nothing(&rig);
	ck_assert_uint_eq(kn86_get_serial(rig.deck), 4);
	rig_expect_event(&rig, KN86_EVENT_FOCUS);
	rig_expect_event(&rig, KN86_EVENT_DISCONNECTED);
	rig_expect_event(&rig, KN86_EVENT_REDRAW);
	rig_close(&rig);
}
END_TEST

START_TEST(sprites_that_the_daemon_refused_are_not_restored)
{
	enum {
		SIDE = 1024,
		FITTING = SPRITE_MEMORY / (SIDE * SIDE / 8)
	};
	static const uint8_t bits[SPRITE_MEMORY / 2];
	struct rig rig;

	rig_open(&rig, KN86_CONNECT_NONBLOCK);
	kn86_sprite_define(rig.deck, 200, 2 * SIDE, 2 * SIDE, bits, NULL);
	for (int id = 0; id <= FITTING; id++)
		kn86_sprite_define(rig.deck, id, SIDE, SIDE, bits, NULL);
	rig_restart(&rig);
	for (int id = 0; id < FITTING; id++)
		ck_assert_int_eq(rig_expect(&rig, COMMAND_SPRITE_DEFINE)->sprite, id);
	rig_expect_nothing(&rig);
	rig_close(&rig);
}
END_TEST

static const unsigned roles[] = { 0, KN86_CONNECT_FIRMWARE };

START_TEST(half_a_frame_is_not_shown)
{
	struct rig rig;

	rig_open(&rig, roles[_i]);
	kn86_text_puts(rig.deck, 0, 1, "first half");
	rig_restart(&rig);
	kn86_text_puts(rig.deck, 0, 2, "second half");
	kn86_cipher_emit(rig.deck, "no part of a frame");
	kn86_present(rig.deck);
	rig_expect(&rig, COMMAND_CIPHER_EMIT);
	rig_expect_nothing(&rig);

	kn86_text_puts(rig.deck, 0, 3, "a whole frame");
	kn86_present(rig.deck);
	ck_assert_int_eq(rig_expect(&rig, COMMAND_TEXT_PUTS)->row, 3);
	rig_expect(&rig, COMMAND_PRESENT);
	rig_close(&rig);
}
END_TEST

START_TEST(redraw_starts_a_whole_frame)
{
	struct rig rig;

	rig_open(&rig, 0);
	kn86_text_puts(rig.deck, 0, 1, "first half");
	rig_restart(&rig);
	rig_expect_event(&rig, KN86_EVENT_DISCONNECTED);
	rig_expect_event(&rig, KN86_EVENT_REDRAW);
	kn86_text_clear(rig.deck);
	kn86_present(rig.deck);
	rig_expect(&rig, COMMAND_TEXT_CLEAR);
	rig_expect(&rig, COMMAND_PRESENT);
	rig_close(&rig);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, the_search_follows_the_environment);
	tcase_add_test(tests, a_failure_to_connect_says_what_to_do);
	tcase_add_loop_test(tests, a_bad_first_handshake_is_final, 0, 5);
	add_table_test(tests, a_goodbye_decides_whether_to_come_back, goodbyes);
	tcase_add_test(tests, a_restart_restores_rank_sprites_mode_and_the_frame_request);
	tcase_add_test(tests, sprites_that_the_daemon_refused_are_not_restored);
	add_table_test(tests, half_a_frame_is_not_shown, roles);
	tcase_add_test(tests, redraw_starts_a_whole_frame);
}
