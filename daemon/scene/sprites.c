#include "daemon/scene/sprites.h"

#include <stdlib.h>

static size_t memory_of(const struct image *image)
{
	return image ? bits_size(image->w, image->h) * (image->mask ? 2 : 1) : 0;
}

bool sprites_define(struct sprites *sprites, const struct message *definition,
		    struct refusal *refusal)
{
	struct image **slot = &sprites->images[definition->sprite];
	const struct span bits = definition->bits;
	const struct span mask = definition->mask;
	const size_t memory = sprites->memory - memory_of(*slot) + bits.size + mask.size;

	if (memory > SPRITE_MEMORY)
		return refuse(refusal, KN86_REASON_LIMIT,
			      "the sprites would take %zu bytes, and a cartridge has %d", memory,
			      SPRITE_MEMORY);

	struct image *image = calloc(1, sizeof(*image) + bits.size + mask.size + IMAGE_SLACK);
	if (!image)
		return refuse(refusal, KN86_REASON_LIMIT, "the daemon is out of memory");

	uint8_t *bytes = (uint8_t *)(image + 1);
	*image = (struct image){ .w = definition->w,
				 .h = definition->h,
				 .bits = bytes,
				 .readable = bits.size + IMAGE_SLACK };
	if (bits.size > 0)
		memcpy(bytes, bits.data, bits.size);
	if (mask.size > 0)
		image->mask = memcpy(bytes + bits.size, mask.data, mask.size);

	free(*slot);
	*slot = image;
	sprites->memory = memory;
	return true;
}

void sprites_free(struct sprites *sprites)
{
	for (int id = 0; id < KN86_SPRITES; id++)
		free(sprites->images[id]);
}
