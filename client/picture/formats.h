/* The readers of each kind of file. They begin a picture, and add its pixels. */
#ifndef KN86_PICTURE_FORMATS_H
#define KN86_PICTURE_FORMATS_H

#include "client/picture/picture.h"

bool picture_read_png(struct picture *picture, FILE *file);
bool picture_read_pbm(struct picture *picture, FILE *file);

#endif
