#include "client/kn86term/title.h"

#include <string.h>

/* The size may be -1, after an ESC at the end of a write; the zero byte is what stops this then. */
static void append(struct title *title, const char *text, size_t size)
{
	size_t used = strlen(title->coming);

	for (size_t i = 0; i < size && text[i] && used < TITLE_SIZE - 1; i++)
		title->coming[used++] = text[i];
	title->coming[used] = '\0';
}

static void finish(struct title *title)
{
	title->coming[strcspn(title->coming, "\033")] = '\0';
	memcpy(title->text, title->coming, TITLE_SIZE);
	title->coming[0] = '\0';
}

#if VTERM_HAS_FRAGMENTS
void title_take(struct title *title, int command, VTermStringFragment fragment)
{
	if (command != 0 && command != 2)
		return;
	if (fragment.initial)
		title->coming[0] = '\0';
	append(title, fragment.str, fragment.len);
	if (fragment.final)
		finish(title);
}
#else
void title_take(struct title *title, const char *string, size_t size)
{
	if (size < 2 || (string[0] != '0' && string[0] != '2') || string[1] != ';')
		return;
	append(title, string + 2, size - 2);
	finish(title);
}
#endif
