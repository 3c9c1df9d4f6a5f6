#ifndef KN86_FUZZ_H
#define KN86_FUZZ_H

#undef NDEBUG
#include <assert.h>

#include "protocol/util.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
