#include "client/picture/load.h"

#include <errno.h>

#include "client/picture/formats.h"

enum {
	PNG_FIRST_BYTE = 0x89
};

bool picture_read(struct picture *picture, FILE *file)
{
	const bool png = ungetc(getc(file), file) == PNG_FIRST_BYTE;

	if (png ? picture_read_png(picture, file) : picture_read_pbm(picture, file)) {
		picture_dither(picture);
		return true;
	}
	if (ferror(file))
		return picture_fail(picture, "%s", strerror(errno));
	return feof(file) && picture_fail(picture, "the file ends too soon");
}

bool picture_load(struct picture *picture, const char *path)
{
	FILE *const file = fopen(path, "re");

	if (!file)
		return picture_fail(picture, "%s", strerror(errno));

	const bool loaded = picture_read(picture, file);
	fclose(file);
	return loaded;
}
