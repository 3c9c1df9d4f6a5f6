#include "daemon/scene/oled.h"

#include "protocol/codepage.h"

static struct fragment silence(void)
{
	struct fragment fragment = { 0 };

	memset(fragment.glyphs, ' ', sizeof(fragment.glyphs));
	return fragment;
}

void oled_init(struct oled *oled)
{
	*oled = (struct oled){ .current = silence(), .echo = silence() };
}

bool oled_speak(struct oled *oled, struct span text, uint32_t speaker)
{
	struct fragment fragment = silence();

	if (codepage_from_utf8(text, fragment.glyphs, KN86_OLED_COLS) == 0 ||
	    memcmp(fragment.glyphs, oled->current.glyphs, KN86_OLED_COLS) == 0)
		return false;
	fragment.speaker = speaker;
	oled->echo = oled->current;
	oled->current = fragment;
	return true;
}

void oled_forget(struct oled *oled, uint32_t speaker)
{
	if (oled->current.speaker == speaker)
		oled->current = silence();
	if (oled->echo.speaker == speaker)
		oled->echo = silence();
}

bool oled_cover(struct oled *oled, const struct message *command, int64_t frame,
		struct refusal *refusal)
{
	const bool covers = command->type == COMMAND_OLED_SET_ROW;
	const int row = command->row;

	if (!covers && row == KN86_OLED_ALL_ROWS) {
		memset(oled->covered, 0, sizeof(oled->covered));
		return true;
	}
	if (!in_range(refusal, "OLED row", row, 0, KN86_OLED_ROWS - 1))
		return false;

	struct ticker *cover = &oled->covers[row];
	if (!oled->covered[row])
		cover->since = frame;
	oled->covered[row] = covers;
	ticker_set(cover, command->text, frame);
	if (row == OLED_CURRENT || row == OLED_ECHO)
		cover->length = min_int(cover->length, KN86_OLED_COLS);
	return true;
}

static int64_t compose_row(const struct oled *oled, const struct bars *bars, struct moment now,
			   enum oled_row row, uint8_t *glyphs)
{
	if (oled->covered[row])
		return ticker_show(&oled->covers[row], now.frame, glyphs);
	if (row == OLED_STATUS)
		return bars_summarise(bars, now, glyphs);
	if (row == OLED_CONTEXT)
		return ticker_show(&oled->context, now.frame, glyphs);
	memcpy(glyphs, row == OLED_CURRENT ? oled->current.glyphs : oled->echo.glyphs,
	       KN86_OLED_COLS);
	return NEVER;
}

int64_t oled_compose(const struct oled *oled, const struct bars *bars, struct moment now,
		     struct oled_text *text)
{
	int64_t changes = NEVER;

	for (int row = 0; row < KN86_OLED_ROWS; row++)
		changes = min_int64(changes, compose_row(oled, bars, now, row, text->rows[row]));
	return changes;
}
