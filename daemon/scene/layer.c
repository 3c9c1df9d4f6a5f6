#include "daemon/scene/layer.h"

enum {
	CELL_UNTOUCHED = CELL_KEEPS_GLYPH | CELL_KEEPS_ATTRS
};

void draft_init(struct draft *draft)
{
	draft->pen = (struct pen){ .grid = &draft->grid,
				   .last_row = KN86_ROWS - 1,
				   .erased = CELL_CLEAR };
	grid_fill(&draft->grid, CELL_UNTOUCHED);
}

void draft_present(struct draft *draft, struct grid *layer)
{
	for (int row = 0; row < KN86_ROWS; row++) {
		for (int col = 0; col < KN86_COLS; col++) {
			const uint16_t drawn = draft->grid.cells[row][col];
			const uint16_t kept =
				(drawn & CELL_KEEPS_GLYPH ? CELL_GLYPH | CELL_CLEAR : 0) |
				(drawn & CELL_KEEPS_ATTRS ? CELL_ATTRS : 0);
			uint16_t *cell = &layer->cells[row][col];

			*cell = (uint16_t)((*cell & kept) | (drawn & ~CELL_UNTOUCHED));
		}
	}
	grid_fill(&draft->grid, CELL_UNTOUCHED);
}
