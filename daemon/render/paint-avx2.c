/* The painter again, for the x86-64 CPUs whose vectors are twice as wide. */
#if defined(__x86_64__) && !defined(__clang__)
#pragma GCC target("avx2")
#define VECTOR_SIZE 32

#include "daemon/render/paint-loops.h"

void paint_with_avx2(const struct paint_job *job)
{
	paint(*job);
}
#endif
