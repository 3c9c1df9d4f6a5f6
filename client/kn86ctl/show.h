#ifndef KN86_SHOW_H
#define KN86_SHOW_H

#include "client/kn86ctl/player.h"
#include "client/picture/picture.h"

/* Blits it in the middle of the bitmap. */
void show_picture(struct player *player, const struct picture *picture);

#endif
