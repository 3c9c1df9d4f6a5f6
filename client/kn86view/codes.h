/* SDL's names for keys and modifiers, in the deck's terms. */
#ifndef KN86_CODES_H
#define KN86_CODES_H

#include <SDL.h>

#include "client/kn86view/stroke.h"

/* 0 for a key that the deck has no code for. */
int codes_key(SDL_Scancode scancode);
/* The text is what SDL says that the key typed, and may be empty. */
struct stroke codes_stroke(const SDL_KeyboardEvent *event, const char *text);

#endif
