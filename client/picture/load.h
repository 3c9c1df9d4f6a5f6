/* Makes a picture from a PNG or a PBM, whatever its name. */
#ifndef KN86_PICTURE_LOAD_H
#define KN86_PICTURE_LOAD_H

#include "client/picture/picture.h"

bool picture_load(struct picture *picture, const char *path);
/* The file need not be seekable. */
bool picture_read(struct picture *picture, FILE *file);

#endif
