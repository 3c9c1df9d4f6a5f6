/* A file that comes a byte at a time must give the lines that it gives all at once. */
#include "protocol/lines.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct lines whole = { 0 }, pieces = { 0 };
	struct span all = { data, size };
	const char *line;

	for (size_t at = 0; at <= size; at++) {
		struct span piece = { data + at, at < size };

		while ((line = lines_take(&pieces, &piece, at == size))) {
			const char *const wanted = lines_take(&whole, &all, true);

			assert(wanted && strcmp(line, wanted) == 0 && !strpbrk(line, "\r\n"));
			assert(pieces.number == whole.number);
		}
	}
	line = lines_take(&whole, &all, true);
	assert(!line && whole.error == pieces.error && whole.number == pieces.number);
	lines_free(&whole);
	lines_free(&pieces);
	return 0;
}
