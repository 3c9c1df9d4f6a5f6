#include "client/kn86ctl/show.h"

#include "client/picture/load.h"

void show_picture(struct player *player, const struct picture *picture)
{
	PLAY(player, GFX_BLIT, .x = (KN86_WIDTH - picture->w) / 2,
	     .y = (KN86_HEIGHT - picture->h) / 2, .w = picture->w, .h = picture->h,
	     .bits = picture->bits);
}

int show_run(const struct options *given)
{
	const struct options options = { .runtime_dir = given->runtime_dir,
					 .name = "kn86ctl show",
					 .hold = true };
	struct picture picture = { .use = PICTURE_FOR_SCREEN };
	struct player player;

	if (!picture_load(&picture, given->operand)) {
		picture_free(&picture);
		return report(STATUS_FAILED, "cannot show %s: %s", given->operand, picture.problem);
	}
	player_open(&player, &options, given->operand);
	PLAY(&player, DISPLAY_SET_MODE, .choice = KN86_MODE_BITMAP);
	show_picture(&player, &picture);
	PLAY(&player, PRESENT);
	picture_free(&picture);
	return player_close(&player);
}
