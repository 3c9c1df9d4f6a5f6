#include "client/picture/load.h"
#include "tests/fuzz/fuzz.h"

static void check(const uint8_t *data, size_t size, enum picture_use use)
{
	FILE *const file = fmemopen((void *)data, size, "r");
	struct picture picture = { .use = use };

	if (!file)
		return;
	if (picture_read(&picture, file)) {
		const struct message sprite = { .type = COMMAND_SPRITE_DEFINE,
						.w = picture.w,
						.h = picture.h,
						.bits = picture.bits,
						.mask = picture.mask };

		assert(!message_misfit(&sprite) && message_sizes_agree(&sprite));
		assert(use == PICTURE_FOR_SPRITE ||
		       (picture.w <= KN86_WIDTH && picture.h <= KN86_HEIGHT));
	} else {
		assert(picture.problem[0]);
	}
	picture_free(&picture);
	fclose(file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	check(data, size, PICTURE_FOR_SPRITE);
	check(data, size, PICTURE_FOR_SCREEN);
	return 0;
}
