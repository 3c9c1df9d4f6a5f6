#include "daemon/output/property.h"

#include <string.h>

static struct property property_of(const drmModePropertyRes *kind, uint64_t value)
{
	struct property property = { .id = kind->prop_id, .value = value };

	for (int i = 0; i < kind->count_enums; i++)
		if (kind->enums[i].value == value)
			memcpy(property.word, kind->enums[i].name, sizeof(property.word) - 1);
	return property;
}

struct property property_find(int fd, uint32_t object, const char *name)
{
	drmModeObjectProperties *list = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);
	struct property found = { 0 };

	for (uint32_t i = 0; list && i < list->count_props && !found.id; i++) {
		drmModePropertyRes *kind = drmModeGetProperty(fd, list->props[i]);

		if (kind && strcmp(kind->name, name) == 0)
			found = property_of(kind, list->prop_values[i]);
		drmModeFreeProperty(kind);
	}
	drmModeFreeObjectProperties(list);
	return found;
}
