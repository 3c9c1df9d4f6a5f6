#ifndef KN86_SNAPSHOT_H
#define KN86_SNAPSHOT_H

#include "daemon/scene/scene.h"

struct command_sink {
	void (*take)(void *context, const struct message *command);
	void *context;
};

/* Gives the commands that bring a surface, in any state, to this one's: shown and pending. */
void scene_snapshot(const struct scene *scene, const struct surface *surface,
		    const struct command_sink *sink);

#endif
