#include "protocol/utf8.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char printable[64];

	for (struct span text = { data, size }; text.size > 0;) {
		const uint8_t *const start = text.data;
		const uint32_t character = utf8_take(&text);
		uint8_t again[UTF8_MAX];

		if (character == UTF8_INVALID)
			continue;
		const size_t length = utf8_put(character, again);
		assert(start + length == text.data && memcmp(again, start, length) == 0);
	}

	utf8_printable((struct span){ data, size }, printable, sizeof(printable));
	for (struct span text = span_of(printable); text.size > 0;) {
		const uint32_t character = utf8_take(&text);

		assert(character >= ' ' && character != UTF8_INVALID);
	}
	return 0;
}
