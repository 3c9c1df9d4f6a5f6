#include "daemon/output/turner.h"

#include <stdlib.h>

#include "protocol/util.h"

_Static_assert(KN86_WIDTH % TURNER_TILE == 0 && KN86_HEIGHT % TURNER_TILE == 0 &&
		       KN86_HEIGHT <= KN86_WIDTH,
	       "the tiles must cover the canvas exactly, at any turn");

struct turner *turner_create(enum turn turn, enum pixel_format format)
{
	const size_t pitch = pixel_bytes(format, KN86_WIDTH);
	const size_t size = pitch * KN86_HEIGHT;
	struct turner *turner = malloc(sizeof(*turner));
	uint8_t *pixels = aligned_alloc(CACHE_LINE, OUTPUT_BUFFERS * size);

	if (!turner || !pixels) {
		free(turner);
		free(pixels);
		return NULL;
	}
	*turner = (struct turner){ .turn = turn, .pixel_size = pitch / KN86_WIDTH, .pitch = pitch };
	memset(pixels, 0, OUTPUT_BUFFERS * size);
	for (int i = 0; i < OUTPUT_BUFFERS; i++)
		turner->upright[i] = pixels + i * size;
	return turner;
}

void turner_destroy(struct turner *turner)
{
	if (turner)
		free(turner->upright[0]);
	free(turner);
}

static void turner_mark(struct turner *turner, struct rect area)
{
	for (int row = area.y / TURNER_TILE; row * TURNER_TILE < area.y + area.h; row++)
		for (int col = area.x / TURNER_TILE; col * TURNER_TILE < area.x + area.w; col++)
			turner->stale[row][col] = UINT8_MAX;
}

/* How far into an upright buffer the pixel lies that goes to a place on the turned canvas. */
static ptrdiff_t turner_offset(const struct turner *turner, int x, int y)
{
	const struct rect from =
		turner->turn == TURN_RIGHT ? (struct rect){ .x = y, .y = KN86_HEIGHT - 1 - x }
		: turner->turn == TURN_LEFT
			? (struct rect){ .x = KN86_WIDTH - 1 - y, .y = x }
			: (struct rect){ .x = KN86_WIDTH - 1 - x, .y = KN86_HEIGHT - 1 - y };

	return from.y * (ptrdiff_t)turner->pitch + from.x * (ptrdiff_t)turner->pixel_size;
}

/* One line of a tile, gathered first so that it leaves in a few wide stores. */
static inline void copy_tile_line(uint8_t *to, const uint8_t *from, ptrdiff_t step,
				  size_t pixel_size)
{
	uint8_t line[TURNER_TILE * sizeof(uint32_t)];

	for (ptrdiff_t i = 0; i < TURNER_TILE; i++)
		memcpy(line + i * pixel_size, from + i * step, pixel_size);
	memcpy(to, line, TURNER_TILE * pixel_size);
}

/* Takes the top left of the row of tiles, and the columns that it lacks. */
static void turner_copy_row(const struct turner *turner, int buffer, int row, const int *cols,
			    int count, uint8_t *to, size_t pitch)
{
	const ptrdiff_t step = turner_offset(turner, 1, 0) - turner_offset(turner, 0, 0);
	const bool wide = turner->pixel_size == sizeof(uint32_t);

	for (int y = row * TURNER_TILE; y < (row + 1) * TURNER_TILE; y++, to += pitch) {
		const uint8_t *from = turner->upright[buffer] + turner_offset(turner, 0, y);

		for (int i = 0; i < count; i++) {
			const ptrdiff_t x = (ptrdiff_t)cols[i] * TURNER_TILE;

			if (wide)
				copy_tile_line(to + x * sizeof(uint32_t), from + x * step, step,
					       sizeof(uint32_t));
			else
				copy_tile_line(to + x * sizeof(uint16_t), from + x * step, step,
					       sizeof(uint16_t));
		}
	}
}

void turner_update(struct turner *turner, int buffer, const struct rect *damage, size_t count,
		   uint8_t *canvas, size_t pitch)
{
	const struct rect whole = turn_canvas(turner->turn);
	const uint8_t bit = (uint8_t)(1U << buffer);

	if (count == 0)
		turner_mark(turner, whole);
	for (size_t i = 0; i < count; i++)
		turner_mark(turner, turn_rect(turner->turn, damage[i]));

	for (int row = 0; row < whole.h / TURNER_TILE; row++, canvas += TURNER_TILE * pitch) {
		int cols[TURNER_TILES];
		int stale = 0;

		for (int col = 0; col < whole.w / TURNER_TILE; col++) {
			if (turner->stale[row][col] & bit)
				cols[stale++] = col;
			turner->stale[row][col] &= (uint8_t)~bit;
		}
		if (stale)
			turner_copy_row(turner, buffer, row, cols, stale, canvas, pitch);
	}
}
