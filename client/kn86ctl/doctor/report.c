#include "client/kn86ctl/doctor/report.h"

#include <stdarg.h>
#include <unistd.h>

#include "protocol/utf8.h"

void doctor_say(struct doctor *doctor, enum verdict verdict, const char *cure, const char *format,
		...)
{
	static const char *const words[] = {
		[VERDICT_OK] = "ok", [VERDICT_NOTE] = "note", [VERDICT_FAULT] = "FAULT"
	};
	char raw[2 * DOCTOR_TEXT_SIZE];
	char text[sizeof(raw)];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(raw, sizeof(raw), format, arguments);
	va_end(arguments);
	fprintf(doctor->out, "%-6s%-8s%s\n", words[verdict], doctor->topic,
		utf8_printable(span_of(raw), text, sizeof(text)));
	if (cure)
		fprintf(doctor->out, "%-6s%-8s%s\n", "", "cure",
			utf8_printable(span_of(cure), text, sizeof(text)));
	doctor->faults += verdict == VERDICT_FAULT;
}

char *doctor_path(const struct doctor *doctor, char path[PATH_MAX], const char *format, ...)
{
	char *const end = stpcpy(path, doctor->root);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(end, (size_t)(path + PATH_MAX - end), format, arguments);
	va_end(arguments);
	return path;
}

char *doctor_read(const char *path, char text[DOCTOR_TEXT_SIZE])
{
	FILE *file = fopen(path, "re");
	size_t size = file ? fread(text, 1, DOCTOR_TEXT_SIZE - 1, file) : 0;

	if (file)
		fclose(file);
	if (size && text[size - 1] == '\n')
		size--;
	text[size] = '\0';
	for (char *newline = text; (newline = strchr(newline, '\n'));)
		*newline = ' ';
	return text;
}

bool text_has_word(char *words, const char *wanted)
{
	for (const char *word; (word = strsep(&words, " "));)
		if (text_is(word, wanted))
			return true;
	return false;
}

char *doctor_read_link(const char *path, char text[DOCTOR_TEXT_SIZE])
{
	const ssize_t size = readlink(path, text, DOCTOR_TEXT_SIZE - 1);

	text[size < 0 ? 0 : size] = '\0';
	return text;
}
