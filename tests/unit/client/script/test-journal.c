#include "client/script/journal.h"
#include "client/script/script.h"
#include "tests/unit/unit.h"

#define HEADING "text-puts 0 1 \"HEADING\";"
#define BOX "text-box 0 1 3 3 single;"
#define STRIPES "gfx-pattern FF00FF00FF00FF00;"
#define SOLID "gfx-pattern FFFFFFFFFFFFFFFF;"

/* Commands end with ';'. */
static const struct {
	const char *script, *replay;
} prunings[] = {
	{ "text-puts 0 1 \"ab\";present;text-puts 0 1 \"cd\";present;",
	  "text-puts 0 1 \"cd\";present;" },
	{ "text-puts 0 1 \"ab\";text-puts 0 1 \"\xc3\xa9\";", NULL },
	{ "text-puts 0 1 \"shown\";present;text-clear;", NULL },
	{ "text-puts 0 2 \"a\";text-scroll 1;text-puts 0 2 \"b\";", NULL },
	{ "text-puts 0 1 \"a\";text-restyle 0 1 1 dim;text-restyle 0 1 1 none;",
	  "text-puts 0 1 \"a\";text-restyle 0 1 1 none;" },
	{ "text-attr dim;text-attr blink;text-putc 0 1 1;text-attr none;",
	  "text-attr blink;text-putc 0 1 1;text-attr none;" },
	{ "text-region 2 5;text-print \"a\";text-clear;text-print \"b\";",
	  "text-region 2 5;text-clear;text-print \"b\";" },
	{ "gfx-circle 9 9 2 on;gfx-rect 7 7 5 5 off fill;", "gfx-rect 7 7 5 5 off fill;" },
	{ "gfx-circle 9 9 2 on;gfx-rect 7 7 4 5 off fill;", NULL },
	{ "gfx-circle 9 9 2 on;gfx-rect 7 7 5 5 xor fill;", NULL },
	{ "sprite-define 1 1 1 80;draw-sprite 1 0 0;sprite-define 1 1 1 00;", NULL },
	{ "sprite-define 1 1 1 80;draw-sprite 1 0 0;gfx-clear;sprite-define 1 1 1 00;",
	  "gfx-clear;sprite-define 1 1 1 00;" },
	{ "present;cipher-emit \"a\";cipher-emit \"b\";cipher-emit \"c\";cipher-emit "
	  "\"c\";present;",
	  "present;cipher-emit \"b\";cipher-emit \"c\";" },
	{ "key KEY_A;tick 1;psg-write 0 1;kick 1;bars off;", "bars off;" },
	{ "tone 0 440 10;type \"a\";raise 1;focus none;", "" },
	{ "sprite-define 1 1 1 80;draw-sprite 1 0 0;sprite-define 1 1 1 00;sprite-define 1 0 0;"
	  "sprite-define 2 1 1 80;sprite-define 1 2 1 C0;",
	  "sprite-define 1 1 1 80;draw-sprite 1 0 0;sprite-define 1 0 0;sprite-define 2 1 1 80;"
	  "sprite-define 1 2 1 C0;" },

	{ "text-puts 0 1 \"ab\";text-fill 0 1 2 1 32;", "text-fill 0 1 2 1 32;" },
	{ "text-join off;text-join on;text-print \"a\";text-join off;",
	  "text-join on;text-print \"a\";text-join off;" },
	{ "text-putc 0 2 1;text-putc 1 2 1;" BOX BOX, "text-putc 1 2 1;" BOX },
	{ "text-putc 0 2 128;text-join on;" BOX BOX, "text-putc 0 2 128;text-join on;" BOX },
	{ BOX "text-join on;" BOX "text-scroll 1;" BOX, NULL },

	{ "gfx-pixel 0 0 on;" STRIPES "gfx-rect 0 0 9 9 off fill;" SOLID, NULL },
	{ "gfx-pixel 0 0 on;" STRIPES SOLID "gfx-rect 0 0 9 9 off fill;",
	  SOLID "gfx-rect 0 0 9 9 off fill;" },
	{ "gfx-pixel 0 0 on;gfx-copy 0 0 1 1 5 5;gfx-pixel 0 0 off;", NULL },
	{ "gfx-pixel 5 5 on;gfx-copy 0 0 1 1 5 5;", "gfx-copy 0 0 1 1 5 5;" },
	{ "gfx-pixel 5 5 on;gfx-copy -1 0 2 1 5 5;", NULL },
	{ "gfx-pixel 0 0 on;gfx-pixel 0 1 on;gfx-pixel 0 2 on;gfx-copy 0 1 1 2 0 0;",
	  "gfx-pixel 0 1 on;gfx-pixel 0 2 on;gfx-copy 0 1 1 2 0 0;" },
	{ "gfx-pixel 0 0 on;gfx-pixel 0 1 on;gfx-pixel 0 2 on;gfx-copy 0 0 1 2 0 1;",
	  "gfx-pixel 0 0 on;gfx-pixel 0 1 on;gfx-copy 0 0 1 2 0 1;" },

	{ "text-putc 0 1 1;modal on;text-clear;modal on;present;",
	  "text-putc 0 1 1;modal on;text-clear;present;" },
	{ "text-putc 0 1 1;modal on;text-attr dim;text-putc 0 1 2;present;modal off;",
	  "text-putc 0 1 1;text-attr dim;present;modal off;" },
	{ "text-clear;modal on;text-putc 0 1 2;modal off;modal on;text-clear;",
	  "text-clear;modal on;text-clear;" },
};

/* Each changes the picture for ever, and never clears it. */
static const struct {
	const char *start, *frame;
} endless[] = {
	{ HEADING, "text-puts 0 5 \"12:00\";text-restyle 0 6 9 invert;present;" },
	{ HEADING "text-region 3 23;",
	  "text-attr dim;text-print \"a line of the log\\n\";present;" },
	{ HEADING "text-region 3 23;", "text-scroll 1;text-puts 0 23 \"a line\";present;" },
	{ HEADING, "gfx-circle 480 300 100 xor;present;" },
	{ HEADING "text-join on;", "text-box 0 2 9 9 single;text-box 8 2 9 9 double;present;" },
	{ HEADING, "modal on;text-fill 0 1 9 9 32;present;modal off;" },
	/* A graph that scrolls. Nothing but exact pruning leaves room for the line above it. */
	{ "gfx-line 0 0 9 9 on;", "gfx-copy 1 99 99 9 0 99;gfx-rect 99 99 1 9 on fill;present;" },
};

static void add(struct journal *journal, const char *script)
{
	struct script_parser parser = { 0 };

	for (uint32_t line = 1; *script; line++) {
		const struct span text = { (const uint8_t *)script, strcspn(script, ";") };

		if (!script_parse_line(&parser, text) ||
		    !journal_add(journal, &parser.command,
				 (struct origin){ line, line - 1, line, false }))
			ck_abort_msg("%s: %s", script, parser.problem);
		script += text.size + 1;
	}
	script_parser_free(&parser);
}

static void write_command(void *out, const struct message *command)
{
	if (!script_write(command, out) || !script_write_format(out, ";"))
		ck_abort();
}

static void assert_replay(struct journal *journal, const char *wanted, bool whole)
{
	struct buffer out = { 0 };

	journal_restart(journal);
	journal_replay(journal, JOURNAL_PICTURE, write_command, &out);
	journal_replay(journal, JOURNAL_VOICE, write_command, &out);

	const struct span got = buffer_span(&out);
	const size_t size = whole ? got.size : min_size(got.size, strlen(wanted));
	ck_assert_msg(size == strlen(wanted) && (!got.data || memcmp(got.data, wanted, size) == 0),
		      "%.*s", (int)size, (const char *)got.data);
	buffer_free(&out);
	journal_free(journal);
}

START_TEST(only_what_the_picture_needs_is_replayed)
{
	struct journal journal;

	journal_init(&journal);
	add(&journal, prunings[_i].script);
	assert_replay(&journal, prunings[_i].replay ? prunings[_i].replay : prunings[_i].script,
		      true);
}
END_TEST

START_TEST(a_refusal_finds_its_line_and_hides_nothing)
{
	struct journal journal;

	journal_init(&journal);
	add(&journal, HEADING "text-erase 0 1 81 1;present;");
	ck_assert_uint_eq(journal_refuse(&journal, 2), 2);
	ck_assert_uint_eq(journal_refuse(&journal, 2), 0);
	assert_replay(&journal, HEADING "present;", true);
}
END_TEST

START_TEST(serial_numbers_may_wrap)
{
	const struct message present = { .type = COMMAND_PRESENT };
	struct journal journal;

	journal_init(&journal);
	ck_assert(journal_add(&journal, &present,
			      (struct origin){ 7, UINT32_MAX - 1, UINT32_MAX, false }));
	ck_assert(journal_add(&journal, &present, (struct origin){ 8, UINT32_MAX, 1, false }));
	ck_assert_uint_eq(journal_refuse(&journal, 0), 8);
	journal_free(&journal);
}
END_TEST

static size_t count_entries(const struct journal *journal)
{
	const struct entry *entry;
	size_t count = 0;

	TAILQ_FOREACH(entry, &journal->accepted, link)
		count++;
	return count;
}

START_TEST(an_endless_script_stays_bounded_and_keeps_its_heading)
{
	enum {
		FRAMES = 100000
	};
	struct journal journal;

	journal_init(&journal);
	add(&journal, endless[_i].start);
	for (int i = 0; i < FRAMES; i++) {
		add(&journal, endless[_i].frame);
		if (journal_needs_settling(&journal))
			journal_settle(&journal);
	}
	ck_assert_uint_lt(count_entries(&journal), FRAMES * 2 / 3);
	assert_replay(&journal, endless[_i].start, false);
}
END_TEST

void add_tests(TCase *tests)
{
	add_table_test(tests, only_what_the_picture_needs_is_replayed, prunings);
	tcase_add_test(tests, a_refusal_finds_its_line_and_hides_nothing);
	tcase_add_test(tests, serial_numbers_may_wrap);
	add_table_test(tests, an_endless_script_stays_bounded_and_keeps_its_heading, endless);
}
