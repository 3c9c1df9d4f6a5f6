#include "daemon/scene/scene.h"

void scene_init(struct scene *scene)
{
	*scene = (struct scene){ 0 };
	layer_init(&scene->layer);
	bars_init(&scene->bars);
	oled_init(&scene->oled);
}

void scene_add(struct scene *scene, struct surface *surface)
{
	LIST_INSERT_HEAD(&scene->surfaces, surface, link);
}

void scene_remove(struct scene *scene, struct surface *surface)
{
	LIST_REMOVE(surface, link);
	if (scene->pinned == surface)
		scene->pinned = NULL;
	if (scene->focused == surface) {
		scene->focused = NULL;
		scene->oled.context = (struct ticker){ 0 };
	}
}

void scene_present(struct scene *scene, struct surface *surface)
{
	surface_present(surface, ++scene->presents);
}

static struct surface *highest_ranked(const struct scene *scene)
{
	struct surface *best = NULL;
	struct surface *surface;

	LIST_FOREACH(surface, &scene->surfaces, link)
		if (surface->rank > (best ? best->rank : 0))
			best = surface;
	return best;
}

void scene_refocus(struct scene *scene, int64_t frame)
{
	struct surface *due =
		scene->pinned || scene->only_pinned ? scene->pinned : highest_ranked(scene);

	if (due == scene->focused)
		return;
	scene->focused = due;
	scene->oled.context = due ? due->context : (struct ticker){ 0 };
	scene->oled.context.since = frame;
	scene->oled.firmware_context_is_newer = false;
}

void scene_set_context(struct scene *scene, struct surface *surface, struct span text,
		       int64_t frame)
{
	ticker_set(&surface->context, text, frame);
	if (surface != scene->focused)
		return;
	ticker_set(&scene->oled.context, text, frame);
	scene->oled.firmware_context_is_newer = false;
}
