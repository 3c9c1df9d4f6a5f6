/* Every CPU's painter. Its vectors must be ones that the CPU has, or the compiler takes them apart.
 */
#define VECTOR_SIZE 16

#include "daemon/render/paint.h"

#include "daemon/render/paint-loops.h"

static void paint_widest(const struct paint_job *job)
{
#if defined(__x86_64__) && !defined(__clang__)
	if (__builtin_cpu_supports("avx2")) {
		paint_with_avx2(job);
		return;
	}
#endif
	paint(*job);
}

int paint_row(const struct painter *painter, const struct picture *picture, int row,
	      const struct row_damage *damage, struct target target)
{
	struct stencil stencil;
	const struct paint_job job = { painter, picture, row, damage, &stencil, target };
	int pixels = 0;

	if (damage->kind & SHOWS_TEXT)
		stencil_cut(&stencil, painter, picture->grid.cells[row], damage);
	paint_widest(&job);
	for (const struct run *run = damage->runs; run < damage->runs + damage->count; run++)
		pixels +=
			(run->end - run->first) * KN86_CELL_WIDTH * __builtin_popcount(run->lines);
	return pixels;
}
