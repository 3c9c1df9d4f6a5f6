/* What a script's earlier commands have set, on which the reach of its next one depends. */
#ifndef KN86_SETTING_H
#define KN86_SETTING_H

#include "protocol/message.h"

struct manner {
	uint32_t dialog; /* which spell of modal this is, from 1; 0 outside any */
	bool joined, patterned, presented;
};

struct setting {
	struct rect sprites[KN86_SPRITES], region;
	struct manner manner;
	uint32_t dialogs;
};

static inline bool paints_pixels(enum message_type type)
{
	return type >= COMMAND_GFX_CLEAR && type <= COMMAND_GFX_COPY &&
	       type != COMMAND_SPRITE_DEFINE;
}

void setting_init(struct setting *setting);
void setting_follow(struct setting *setting, const struct message *command);
/* The cells or the pixels that a command may change, within the grid or the canvas. */
struct rect setting_area(const struct setting *setting, const struct message *command);

#endif
