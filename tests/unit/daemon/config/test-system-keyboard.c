#include <stdio.h>

#include "daemon/config/system-keyboard.h"
#include "tests/unit/unit.h"

static struct keyboard_names parsed(const char *text)
{
	struct keyboard_names names = { 0 };

	system_keyboard_parse(&names, "keyboard", span_of(text));
	return names;
}

START_TEST(each_variable_gives_its_name)
{
	const struct keyboard_names names =
		parsed("# KEYBOARD\n\nXKBMODEL=\"pc105\"\nXKBLAYOUT=\"us,de\"\n"
		       "XKBVARIANT=\",neo\"\nXKBOPTIONS=\"ctrl:nocaps\"\n\nBACKSPACE=\"guess\"\n");

	ck_assert_str_eq(names.model, "pc105");
	ck_assert_str_eq(names.layout, "us,de");
	ck_assert_str_eq(names.variant, ",neo");
	ck_assert_str_eq(names.options, "ctrl:nocaps");
}
END_TEST

static const struct {
	const char *text, *layout;
} files[] = {
	{ "XKBLAYOUT=de", "de" },
	{ "\xef\xbb\xbfXKBLAYOUT='de'\r\n", "de" },
	{ " \texport  XKBLAYOUT=de # mine", "de" },
	{ "XKBLAYOUT=de;", "de" },
	{ "XKBLAYOUT=\"us, \"'de'", "us, de" },
	{ "XKBLAYOUT=french\nXKBLAYOUT=de", "de" },
	{ "XKBLAYOUT=de\n#XKBLAYOUT=fr\nXKBLAYOUTS=fr\nMY_XKBLAYOUT=fr", "de" },
	{ "XKBLAYOUT=de\nXKBLAYOUT=", "" },
	{ "XKBLAYOUT=\"de", "" },
	{ "XKBLAYOUT=de$MORE", "" },
	{ "XKBLAYOUT=`cat layout`", "" },
	{ "XKBMODEL=\"$MODEL\"\nXKBLAYOUT=de", "de" },
};

START_TEST(a_line_is_read_as_a_shell_would_or_not_at_all)
{
	const struct keyboard_names names = parsed(files[_i].text);

	ck_assert_str_eq(names.layout, files[_i].layout);
}
END_TEST

START_TEST(a_long_name_is_whole_or_absent)
{
	char text[2 * KEYBOARD_NAME_SIZE];
	struct keyboard_names names;

	snprintf(text, sizeof(text), "XKBOPTIONS=%0*d", KEYBOARD_NAME_SIZE - 1, 0);
	names = parsed(text);
	ck_assert_uint_eq(strlen(names.options), KEYBOARD_NAME_SIZE - 1);
	snprintf(text, sizeof(text), "XKBOPTIONS=%0*d", KEYBOARD_NAME_SIZE, 0);
	names = parsed(text);
	ck_assert_str_eq(names.options, "");
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, each_variable_gives_its_name);
	add_table_test(tests, a_line_is_read_as_a_shell_would_or_not_at_all, files);
	tcase_add_test(tests, a_long_name_is_whole_or_absent);
}
