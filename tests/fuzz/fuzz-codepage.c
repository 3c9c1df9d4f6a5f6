#include "protocol/codepage.h"
#include "protocol/geometry.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct span input = { data, size };
	uint8_t glyphs[KN86_COLS], again[KN86_COLS], text[KN86_COLS * UTF8_MAX];
	const size_t count = codepage_from_utf8(input, glyphs, sizeof(glyphs));
	const struct span dump = { text, codepage_to_utf8(glyphs, count, text) };
	const size_t count_again = codepage_from_utf8(dump, again, sizeof(again));

	assert(count_again == count && memcmp(again, glyphs, count) == 0);
	for (size_t i = 0; i < count; i++) {
		const uint8_t glyph = codepage_take(&input);

		assert(glyph == glyphs[i]);
	}
	assert(input.size == 0 || count == sizeof(glyphs));
	return 0;
}
