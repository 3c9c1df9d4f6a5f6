/* Finding the daemon, and parting from it. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/time.h>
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
	expect_connect(rig.folder, KN86_CONNECT_FIRMWARE | KN86_CONNECT_ONCE, -ENOENT,
		       "control.sock: start kn86d");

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

static const struct {
	unsigned flags;
	bool waits;
} starts[] = { { 0, true }, { KN86_CONNECT_ONCE, false }, { KN86_CONNECT_NONBLOCK, false } };

/* A handler can reach nothing but static storage. */
static int late_listener;

static void start_listening(UNUSED int signal)
{
	listen(late_listener, 1);
}

START_TEST(a_daemon_that_is_starting_is_waited_for_unless_told)
{
	const struct itimerval soon = { .it_value = { 0, 20000 } };
	struct kn86 *const deck = deck_create("late", starts[_i].flags);
	struct rig rig;

	rig_open(&rig, 0);
	close(rig.listener);
	unlink(rig.deck->address.sun_path);
	rig.listener = late_listener = socket(AF_UNIX, SOCK_STREAM, 0);
	ck_assert(bind(rig.listener, (struct sockaddr *)&rig.deck->address,
		       sizeof(rig.deck->address)) == 0);
	signal(SIGALRM, start_listening);
	if (starts[_i].waits)
		setitimer(ITIMER_REAL, &soon, NULL);

	const int found = address_search(deck, rig.folder);
	ck_assert(starts[_i].waits ? close(found) == 0 : found == -ECONNREFUSED);
	kn86_disconnect(deck);
	rig_close(&rig);
}
END_TEST

static const struct {
	unsigned flags;
	int version;
	void (*end)(struct kn86 *deck);
	bool leaves;
} endings[] = {
	{ KN86_CONNECT_FIRMWARE, PROTOCOL_VERSION, kn86_disconnect, true },
	{ KN86_CONNECT_FIRMWARE, PROTOCOL_VERSION, deck_close, false },
	{ KN86_CONNECT_FIRMWARE, FIRST_PROTOCOL_VERSION, kn86_disconnect, false },
	{ 0, PROTOCOL_VERSION, kn86_disconnect, false },
};

START_TEST(only_firmware_that_disconnects_leaves_things_behind)
{
	static const uint8_t wanted[2][MESSAGE_HEADER_SIZE] = { { [4] = COMMAND_PSG_RESET },
								{ [4] = COMMAND_LEAVE_BEHIND } };
	uint8_t heard[sizeof(wanted) + 1];
	struct rig rig;

	rig_dial(&rig, endings[_i].flags);
	SAY(&rig, WELCOME, .magic = PROTOCOL_MAGIC, .version = endings[_i].version, .id = 1);
	ck_assert_int_eq(kn86_flush(rig.deck), 0);
	kn86_psg_reset(rig.deck);
	unlink(rig.deck->address.sun_path);
	endings[_i].end(rig.deck);
	rig.deck = deck_create("none", 0);

	const ssize_t size = read(rig.peer, heard, sizeof(heard));
	ck_assert_int_eq(size, endings[_i].leaves ? sizeof(wanted) : sizeof(wanted[0]));
	ck_assert_mem_eq(heard, wanted, size);
	rig_close(&rig);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, the_search_follows_the_environment);
	tcase_add_test(tests, a_failure_to_connect_says_what_to_do);
	tcase_add_loop_test(tests, a_bad_first_handshake_is_final, 0, 5);
	add_table_test(tests, a_goodbye_decides_whether_to_come_back, goodbyes);
	add_table_test(tests, a_daemon_that_is_starting_is_waited_for_unless_told, starts);
	add_table_test(tests, only_firmware_that_disconnects_leaves_things_behind, endings);
}
