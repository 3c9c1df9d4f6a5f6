#include <stdio.h>
#include <stdlib.h>

#include "protocol/lines.h"
#include "tests/unit/unit.h"

#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1

/* Each file, its lines as NUMBER:TEXT|, and then the line and a word of any error. */
static const struct {
	struct span file;
	const char *lines;
	size_t error_line;
	const char *error;
} files[] = {
	{ { BYTES("") }, .lines = "" },
	{ { BYTES("one\n\ttwo\n") }, .lines = "1:one|2:\ttwo|" },
	{ { BYTES("one\r\n\r\ntwo") }, .lines = "1:one|2:|3:two|" },
	{ { BYTES("one\r\rtwo\n\rx\n") }, .lines = "1:one|2:|3:two|4:|5:x|" },
	{ { BYTES("\ufeffé\n\ufeffjoined\n") }, .lines = "1:é|2:joined|" },
	{ { BYTES("\xff\xfez\0\r\0\n\0\xe9\0") }, .lines = "1:z|2:é|" },
	{ { BYTES("\xfe\xff\0z\0\n\x01\x0a\xd8\x3d\xde\x00") }, .lines = "1:z|2:Ċ😀|" },
	{ { BYTES("\xfe\xff\xd8\x00\0\n\xdc\x00") }, .lines = "1:\ufffd|2:\ufffd|" },
	{ { BYTES("\xff\xfe") }, .lines = "" },
	{ { BYTES("\xff") }, .lines = "1:\xff|" },
	{ { BYTES("\xff\xff\n") }, .lines = "1:\xff\xff|" },
	{ { BYTES("\xfe\nz") }, .lines = "1:\xfe|2:z|" },
	{ { BYTES("one\nt\0o\nthree\n") }, "1:one|", 2, "NUL" },
	{ { BYTES("z\0\n\0") }, "", 1, "UTF-16 with no byte-order mark" },
	{ { BYTES("\0z\0\n") }, "", 1, "UTF-16 with no byte-order mark" },
	{ { BYTES("\xff\xfez\0\n\0z") }, "1:z|", 2, "middle of a UTF-16 character" },
	{ { BYTES("\xff\xfe\x00\xd8") }, "", 1, "middle of a UTF-16 character" },
};

START_TEST(pieces_of_any_size_give_the_same_lines)
{
	const struct span file = files[_i].file;

	for (size_t piece = 1; piece <= file.size + 1; piece++) {
		struct lines lines = { 0 };
		char got[64] = "";
		const char *line;

		for (size_t at = 0; at <= file.size; at += piece) {
			struct span input = { file.data + at, min_size(piece, file.size - at) };

			while ((line = lines_take(&lines, &input, at + piece > file.size)))
				snprintf(strchr(got, '\0'), sizeof(got) - strlen(got), "%zu:%s|",
					 lines.number, line);
		}
		ck_assert_str_eq(got, files[_i].lines);
		ck_assert_int_eq(!lines.error, !files[_i].error);
		if (lines.error && files[_i].error) {
			ck_assert_ptr_nonnull(strstr(lines.error, files[_i].error));
			ck_assert_uint_eq(lines.number, files[_i].error_line);
		}
		lines_free(&lines);
	}
}
END_TEST

static const char *const whole_lines[] = { "\n", "\r", "x\r", "\xff\n" };

START_TEST(a_whole_line_waits_for_no_more_input)
{
	struct lines lines = { 0 };
	struct span input = span_of(whole_lines[_i]);

	ck_assert_ptr_nonnull(lines_take(&lines, &input, false));
	lines_free(&lines);
}
END_TEST

START_TEST(a_line_may_reach_the_limit_but_not_pass_it)
{
	const size_t limit = (size_t)LINES_MAX_MIB << 20;
	uint8_t *const text = malloc(limit + 1);
	struct lines lines = { 0 };

	ck_assert_ptr_nonnull(text);
	memset(text, 'x', limit + 1);
	ck_assert_uint_eq(strlen(lines_take(&lines, &(struct span){ text, limit }, true)), limit);
	ck_assert_ptr_null(lines_take(&lines, &(struct span){ text, limit + 1 }, false));
	ck_assert_str_eq(lines.error, "the line is longer than 4 MiB");
	ck_assert_uint_eq(lines.number, 2);
	lines_free(&lines);
	free(text);
}
END_TEST

void add_tests(TCase *tests)
{
	add_table_test(tests, pieces_of_any_size_give_the_same_lines, files);
	add_table_test(tests, a_whole_line_waits_for_no_more_input, whole_lines);
	tcase_add_test(tests, a_line_may_reach_the_limit_but_not_pass_it);
}
