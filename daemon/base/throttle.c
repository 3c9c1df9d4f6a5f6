#include "daemon/base/throttle.h"

#include "daemon/base/log.h"
#include "daemon/base/timer.h"

enum {
	WINDOW_SECONDS = 10,
	LINES_PER_WINDOW = 10,
};

bool throttle_pass(struct throttle *throttle)
{
	const int64_t now = monotonic_ns();

	if (now >= throttle->window_ends_ns) {
		if (throttle->left_out > 0)
			log_info("left out %jd lines like the next", (intmax_t)throttle->left_out);
		*throttle =
			(struct throttle){ .window_ends_ns = now + WINDOW_SECONDS * NS_PER_SECOND };
	}
	if (throttle->passed == LINES_PER_WINDOW) {
		throttle->left_out++;
		return false;
	}
	throttle->passed++;
	return true;
}
