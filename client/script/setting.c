#include "client/script/setting.h"

#include <stdlib.h>

#include "protocol/codepage.h"

static struct rect rows_between(int top, int bottom)
{
	return (struct rect){ 0, top, KN86_COLS, bottom - top + 1 };
}

void setting_init(struct setting *setting)
{
	*setting = (struct setting){ .region = rows_between(KN86_FIRST_ROW, KN86_LAST_ROW) };
}

static bool is_solid(struct span pattern)
{
	for (size_t i = 0; i < pattern.size; i++)
		if (pattern.data[i] != UINT8_MAX)
			return false;
	return true;
}

void setting_follow(struct setting *setting, const struct message *command)
{
	switch (command->type) {
	case COMMAND_SPRITE_DEFINE:
		setting->sprites[command->sprite] = (struct rect){ 0, 0, command->w, command->h };
		break;
	case COMMAND_TEXT_REGION:
		setting->region = rows_between(command->row, command->bottom);
		break;
	case COMMAND_PRESENT:
		setting->manner.presented = true;
		break;
	case COMMAND_TEXT_JOIN:
		setting->manner.joined = command->on;
		break;
	case COMMAND_GFX_PATTERN:
		setting->manner.patterned = !is_solid(command->bits);
		break;
	case COMMAND_MODAL:
		if (!command->on || setting->manner.dialog == 0)
			setting->manner.dialog = command->on ? ++setting->dialogs : 0;
		break;
	default:
		break;
	}
}

static int glyph_count(struct span text)
{
	int count = 0;

	for (; text.size > 0; count++)
		codepage_take(&text);
	return count;
}

static struct rect clip(struct rect area, int width, int height)
{
	const int left = max_int(area.x, 0), right = min_int(area.x + area.w, width);
	const int top = max_int(area.y, 0), bottom = min_int(area.y + area.h, height);

	return left < right && top < bottom ? (struct rect){ left, top, right - left, bottom - top }
					    : (struct rect){ 0 };
}

static struct rect cells_of(const struct setting *setting, const struct message *c)
{
	switch (c->type) {
	case COMMAND_TEXT_PUTS:
	case COMMAND_CIPHER_GRID:
		return (struct rect){ c->col, c->row, glyph_count(c->text), 1 };
	case COMMAND_TEXT_PUTC:
		return (struct rect){ c->col, c->row, 1, 1 };
	case COMMAND_TEXT_RESTYLE:
		return (struct rect){ c->col, c->row, c->length, 1 };
	case COMMAND_TEXT_CLEAR:
		return (struct rect){ 0, 0, KN86_COLS, KN86_ROWS };
	case COMMAND_TEXT_PRINT:
	case COMMAND_TEXT_SCROLL:
		return setting->region;
	default:
		return (struct rect){ c->col, c->row, c->w, c->h };
	}
}

static struct rect target_of(const struct message *c)
{
	struct rect area = clip((struct rect){ c->x, c->y, c->w, c->h }, KN86_WIDTH, KN86_HEIGHT);

	area.x += c->x1 - c->x;
	area.y += c->y1 - c->y;
	return area;
}

static struct rect pixels_of(const struct setting *setting, const struct message *c)
{
	const int diameter = 2 * c->radius + 1, glyph = GLYPH_SIZE * c->scale;

	switch (c->type) {
	case COMMAND_GFX_CLEAR:
		return (struct rect){ 0, 0, KN86_WIDTH, KN86_HEIGHT };
	case COMMAND_GFX_PIXEL:
		return (struct rect){ c->x, c->y, 1, 1 };
	case COMMAND_GFX_LINE:
		return (struct rect){ min_int(c->x, c->x1), min_int(c->y, c->y1),
				      abs(c->x1 - c->x) + 1, abs(c->y1 - c->y) + 1 };
	case COMMAND_GFX_CIRCLE:
		return (struct rect){ c->x - c->radius, c->y - c->radius, diameter, diameter };
	case COMMAND_GFX_TEXT:
		return (struct rect){ c->x, c->y, glyph * glyph_count(c->text), glyph };
	case COMMAND_GFX_COPY:
		return target_of(c);
	case COMMAND_DRAW_SPRITE:
		return (struct rect){ c->x, c->y, setting->sprites[c->sprite].w,
				      setting->sprites[c->sprite].h };
	default:
		return (struct rect){ c->x, c->y, c->w, c->h };
	}
}

struct rect setting_area(const struct setting *setting, const struct message *command)
{
	return paints_pixels(command->type)
		       ? clip(pixels_of(setting, command), KN86_WIDTH, KN86_HEIGHT)
		       : clip(cells_of(setting, command), KN86_COLS, KN86_ROWS);
}
