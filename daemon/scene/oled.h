/* What the CIPHER-LINE shows, whether or not there is a Pico to show it. */
#ifndef KN86_OLED_H
#define KN86_OLED_H

#include "daemon/scene/bars.h"

enum oled_row {
	OLED_STATUS,
	OLED_CURRENT,
	OLED_ECHO,
	OLED_CONTEXT,
};

struct fragment {
	uint8_t glyphs[KN86_OLED_COLS];
	uint32_t speaker; /* a cartridge's id, or 0 */
};

struct oled {
	struct fragment current, echo;
	struct ticker context;
	struct ticker covers[KN86_OLED_ROWS];
	bool covered[KN86_OLED_ROWS];
};

void oled_init(struct oled *oled);
/* False when that changes nothing. */
bool oled_speak(struct oled *oled, struct span text, uint32_t speaker);
void oled_forget(struct oled *oled, uint32_t speaker);
/* Carries out oled-set-row or oled-clear. */
bool oled_cover(struct oled *oled, const struct message *command, int64_t frame,
		struct refusal *refusal);
/* Returns the next frame at which the text may differ. */
int64_t oled_compose(const struct oled *oled, const struct bars *bars, struct moment now,
		     struct oled_text *text);

#endif
