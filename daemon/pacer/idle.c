#include "daemon/pacer/idle.h"

void idle_restart(struct idle *idle)
{
	idle->since = frame_clock_frame(idle->clock);
}

bool idle_wake(struct idle *idle)
{
	const bool was_blank = idle->scene->blank;

	idle_restart(idle);
	idle->scene->blank = false;
	return was_blank;
}

int64_t idle_check(struct idle *idle, int64_t frame)
{
	const int64_t due = idle->since + (int64_t)idle->config->idle_seconds * KN86_FRAME_RATE;

	if (idle->config->idle_seconds == 0)
		return NEVER;
	idle->scene->blank |= frame >= due;
	return idle->scene->blank ? NEVER : due;
}
