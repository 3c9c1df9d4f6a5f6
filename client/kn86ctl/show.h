#ifndef KN86_SHOW_H
#define KN86_SHOW_H

#include "client/kn86ctl/picture.h"
#include "client/kn86ctl/player.h"

/* Blits it in the middle of the bitmap. */
void show_picture(struct player *player, const struct picture *picture);

#endif
