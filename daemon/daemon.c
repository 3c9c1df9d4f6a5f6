#include "daemon/daemon.h"

#include <stdlib.h>
#include <systemd/sd-daemon.h>

#include "daemon/base/timer.h"
#include "daemon/server/keys.h"

static const char *or_null(const char *text)
{
	return text[0] ? text : NULL;
}

static void on_key(void *context, int key, enum kn86_key_state state)
{
	keys_route(&((struct daemon *)context)->server, key, state, NULL);
}

static void on_output_settled(void *context)
{
	display_output_settled(&((struct daemon *)context)->display);
}

static void on_output_changed(void *context)
{
	struct daemon *daemon = context;

	daemon->status_is_stale = true;
	display_output_changed(&daemon->display);
}

static void on_sound_room(void *context)
{
	server_wake_stalled(&((struct daemon *)context)->server);
}

static void on_link_changed(void *context)
{
	struct daemon *daemon = context;
	const struct coproc_status link = coproc_status(daemon->display.coproc);
	const char *fault = NULL;

	if (link.state == KN86_LINK_DEGRADED)
		fault = "COPROCESSOR LOST";
	else if (link.state == KN86_LINK_CONNECTING && link.problem)
		fault = "NO COPROCESSOR";
	bars_set_fault(&daemon->display.scene.bars, fault);
	display_invalidate(&daemon->display);
	server_announce_link(&daemon->server, link.state);
	daemon->status_is_stale = true;
}

static struct output *open_output(struct daemon *daemon)
{
	const struct config *config = &daemon->config;
	const struct output_listener listener = { on_output_settled, on_output_changed, daemon };
	const struct drm_settings settings = {
		.card = or_null(config->card),
		.connector = or_null(config->connector),
		.width = config->width,
		.height = config->height,
		.refresh = config->refresh,
		.format = config->format,
		.vt = config->vt,
		.wait = config->output == OUTPUT_DRM,
	};

	if (config->output != OUTPUT_MEMORY) {
		struct output *output = drm_output_create(daemon->base, &settings, &listener);

		if (output || config->output == OUTPUT_DRM)
			return output;
		log_info("drawing into memory instead: see it with kn86view or kn86ctl");
	}
	return memory_output_create(config->format);
}

static bool start(struct daemon *daemon)
{
	const struct coproc_listener listener = { on_link_changed, on_sound_room, daemon };
	struct display *display = &daemon->display;

	daemon->base = precise_base_new();
	if (!daemon->base || !server_start(&daemon->server, daemon->base, display))
		return false;
	display->config = &daemon->config;
	display->output = open_output(daemon);
	display->coproc =
		coproc_create(daemon->base, or_null(daemon->config.coprocessor), &listener);
	if (!display->output || !display->coproc || !display_start(display, daemon->base))
		return false;
	display->scene.firmware_gives_focus = daemon->config.firmware_gives_focus;
	on_link_changed(daemon);
	return battery_start(&daemon->battery, daemon->base, display);
}

struct daemon *daemon_create(const struct config *config)
{
	struct daemon *daemon = calloc(1, sizeof(*daemon));

	if (daemon) {
		daemon->config = *config;
		if (start(daemon))
			return daemon;
	}
	log_error("cannot start: out of memory or descriptors");
	daemon_destroy(daemon);
	return NULL;
}

void daemon_destroy(struct daemon *daemon)
{
	if (!daemon)
		return;
	keyboards_close(daemon->keyboards);
	server_stop(&daemon->server);
	battery_stop(&daemon->battery);
	display_stop(&daemon->display);
	coproc_destroy(daemon->display.coproc);
	if (daemon->display.output)
		daemon->display.output->ops->destroy(daemon->display.output);
	if (daemon->base)
		event_base_free(daemon->base);
	free(daemon);
}

void daemon_reconfigure(struct daemon *daemon, struct config *fresh)
{
	struct display *display = &daemon->display;
	/* A colour that firmware chose stands, unless the owner has just chosen another. */
	const enum kn86_phosphor phosphor =
		fresh->phosphor != daemon->config.phosphor ? fresh->phosphor : display->phosphor;

	config_keep_fixed(fresh, &daemon->config);
	if (fresh->idle_seconds != daemon->config.idle_seconds)
		display->last_activity = frame_clock_frame(&display->clock);
	daemon->config = *fresh;
	display_set_look(display, phosphor);
	display->scene.firmware_gives_focus = fresh->firmware_gives_focus;
	scene_refocus(&display->scene, frame_clock_frame(&display->clock));
	server_follow_focus(&daemon->server);
	battery_read(&daemon->battery);
}

/* Keys belong to whoever has the screen. */
static void follow_screen_with_keyboards(struct daemon *daemon)
{
	const struct output *output = daemon->display.output;
	const bool wanted = output->state == OUTPUT_ACTIVE && output->device[0];

	if (wanted == daemon->wants_keyboards)
		return;
	daemon->wants_keyboards = wanted;
	daemon->status_is_stale = true;
	keyboards_close(daemon->keyboards);
	daemon->keyboards = wanted ? keyboards_open(daemon->base, on_key, daemon) : NULL;
}

static void notify_status(const struct daemon *daemon)
{
	const struct output *output = daemon->display.output;
	const struct coproc_status link = coproc_status(daemon->display.coproc);

	sd_notifyf(0, "STATUS=Output %s %s%s%s. Coprocessor %s%s%s.", output->kind,
		   keyword_name(output_state_words, output->state),
		   output->state == OUTPUT_RELEASED ? "" : ": ",
		   output->state == OUTPUT_ACTIVE    ? output->mode
		   : output->state == OUTPUT_WAITING ? output->problem
						     : "",
		   keyword_name(link_words, link.state), link.problem ? ": " : "",
		   link.problem ? link.problem : "");
}

void daemon_settle(struct daemon *daemon)
{
	follow_screen_with_keyboards(daemon);
	battery_resume_if_awake(&daemon->battery);
	display_flush(&daemon->display);
	if (daemon->status_is_stale)
		notify_status(daemon);
	daemon->status_is_stale = false;
}
