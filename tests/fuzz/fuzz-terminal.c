#include "tests/fuzz/fuzz.h"
#include "tests/unit/client/kn86term/term-rig.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *fault = term_rig_try((const char *)data, size, 1 + size % 7);

	assert(!fault);
	return 0;
}
