/* The properties of KMS objects, by name. */
#ifndef KN86_PROPERTY_H
#define KN86_PROPERTY_H

#include <xf86drmMode.h>

struct property {
	uint32_t id; /* 0: the object has none of that name */
	uint64_t value;
	char word[DRM_PROP_NAME_LEN]; /* the value's name, if it has one */
};

struct property property_find(int fd, uint32_t object, const char *name);

#endif
