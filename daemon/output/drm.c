/* When the display is ours: hotplug, other masters, release and VT switches. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/hotplug.h"
#include "daemon/base/log.h"
#include "daemon/output/card.h"
#include "daemon/output/console.h"
#include "daemon/output/flipper.h"
#include "daemon/output/mode.h"

struct drm {
	struct output output; /* first, so that either pointer gives the other */
	struct output_listener listener;
	struct drm_settings settings;
	char *card_path, *connector, *devices; /* what the settings point to */
	struct event_base *base;
	struct hotplug *hotplug;
	struct console *console;
	struct card *card; /* this and the flipper exist while active */
	struct flipper *flipper;
	bool powered_off;
};

static void on_flip(void *context, int error);

static void drm_detach(struct drm *drm, enum output_state state)
{
	flipper_destroy(drm->flipper);
	drm->flipper = NULL;
	if (drm->card)
		card_close(drm->card);
	drm->card = NULL;
	drm->powered_off = false;
	drm->output = (struct output){ .ops = drm->output.ops,
				       .kind = drm->output.kind,
				       .state = state,
				       .format = drm->output.format };
}

static void drm_wait(struct drm *drm, const char *problem)
{
	if (strcmp(problem, drm->output.problem) != 0)
		log_warning("no picture: %s", problem);
	drm_detach(drm, OUTPUT_WAITING);
	snprintf(drm->output.problem, sizeof(drm->output.problem), "%s", problem);
	console_give_back(drm->console);
	/* No uevent tells of a master that lets go, or of memory that comes free. */
	hotplug_retry(drm->hotplug);
}

static void drm_attach(struct drm *drm, struct card *card)
{
	struct output *output = &drm->output;

	drm->card = card;
	drm->flipper = flipper_create(drm->base, &card->scanout, on_flip, drm);
	if (!drm->flipper) {
		drm_wait(drm, strerror(ENOMEM));
		return;
	}
	output->state = OUTPUT_ACTIVE;
	output->problem[0] = '\0';
	memcpy(output->device, card->path, sizeof(output->device));
	memcpy(output->connector, card->connector, sizeof(output->connector));
	mode_describe(&card->scanout.mode, output->mode, sizeof(output->mode));
	output->format = card->format;
	output->pitch = card->buffers[0].pitch;
	for (int i = 0; i < OUTPUT_BUFFERS; i++)
		output->canvas[i] = card->buffers[i].canvas;

	log_info("%s offers %s", card->connector, card->offered_modes);
	log_info("driving %s of %s at %s, with %s modesetting", card->connector, card->path,
		 output->mode, card->scanout.uses_atomic ? "atomic" : "legacy");
	if (card->format != drm->settings.format)
		log_warning("%s cannot show RGB565: using XRGB8888", card->path);
	console_take(drm->console);
	if (!hotplug_listens(drm->hotplug))
		hotplug_retry(drm->hotplug);
}

static void drm_search(struct drm *drm, bool probe)
{
	struct card_problem problem;
	struct card *card = card_find(&drm->settings, probe, &problem);

	if (card)
		drm_attach(drm, card);
	else
		drm_wait(drm, problem.text);
}

/* A panel that was swapped meanwhile sent its uevent while we did not care, hence the probe. */
static void drm_resume(struct drm *drm)
{
	hotplug_reset_pause(drm->hotplug);
	drm_search(drm, true);
}

static void on_flip(void *context, int error)
{
	struct drm *drm = context;
	char problem[sizeof(drm->output.problem)];

	if (!error) {
		drm->listener.settled(drm->listener.context);
		return;
	}
	snprintf(problem, sizeof(problem), "%s stopped showing frames (%s): see the kernel's log",
		 drm->card->path, strerror(-error));
	drm_wait(drm, problem);
	drm->listener.changed(drm->listener.context);
}

/*
 * Some panels claim to be unplugged while they sleep. To let go of the card then would light the
 * console, wake the panel, and start the round again.
 */
static bool drm_can_stay(const struct drm *drm, bool probe)
{
	const enum card_change change = card_check(drm->card, &drm->settings, probe);

	return change == CARD_UNCHANGED || (change == CARD_PANEL_CHANGED && drm->powered_off);
}

static void on_hotplug(void *context, enum hotplug_cause cause)
{
	const bool announced = cause == HOTPLUG_UEVENT;
	struct drm *drm = context;
	const bool was_active = drm->card;

	if (drm->output.state == OUTPUT_RELEASED)
		return;
	if (was_active && drm_can_stay(drm, announced)) {
		if (!hotplug_listens(drm->hotplug))
			hotplug_retry(drm->hotplug);
		return;
	}
	if (was_active)
		drm_detach(drm, OUTPUT_WAITING);

	const struct output before = drm->output;
	drm_search(drm, announced);
	if (was_active || strcmp(before.problem, drm->output.problem) != 0)
		drm->listener.changed(drm->listener.context);
}

static void on_console(void *context, bool in_front)
{
	struct drm *drm = context;

	if (in_front == (drm->output.state != OUTPUT_RELEASED))
		return;
	if (in_front) {
		drm_resume(drm);
	} else {
		log_info("giving the display to another virtual terminal");
		drm_detach(drm, OUTPUT_RELEASED);
	}
	drm->listener.changed(drm->listener.context);
}

static bool drm_settled(struct output *output)
{
	const struct drm *drm = (struct drm *)output;

	return !drm->flipper || flipper_settled(drm->flipper);
}

static void drm_flip(struct output *output, int buffer, const struct rect *damage, size_t count)
{
	struct drm *drm = (struct drm *)output;

	/* The panel may really have gone while it was off. */
	if (drm->powered_off && card_check(drm->card, &drm->settings, false) != CARD_UNCHANGED)
		hotplug_retry(drm->hotplug);
	drm->powered_off = false;
	flipper_show(drm->flipper, drm->card->buffers[buffer].id, damage, count);
}

static void drm_power_off(struct output *output)
{
	struct drm *drm = (struct drm *)output;

	drm->powered_off = true;
	flipper_turn_off(drm->flipper);
}

static void drm_set_released(struct output *output, bool released)
{
	struct drm *drm = (struct drm *)output;

	if (released) {
		drm_detach(drm, OUTPUT_RELEASED);
		console_give_back(drm->console);
	} else if (output->state != OUTPUT_ACTIVE) {
		/* A desktop on the VT in front lets go of the card only when it is switched from.
		 */
		console_raise(drm->console);
		drm_resume(drm);
	}
}

static void drm_destroy(struct output *output)
{
	struct drm *drm = (struct drm *)output;

	drm_detach(drm, OUTPUT_RELEASED);
	console_destroy(drm->console);
	hotplug_destroy(drm->hotplug);
	free(drm->card_path);
	free(drm->connector);
	free(drm->devices);
	free(drm);
}

static const struct output_ops drm_ops = {
	.settled = drm_settled,
	.flip = drm_flip,
	.power_off = drm_power_off,
	.set_released = drm_set_released,
	.destroy = drm_destroy,
};

static bool drm_init(struct drm *drm, const struct drm_settings *settings)
{
	drm->output = (struct output){
		.ops = &drm_ops, .kind = "drm", .state = OUTPUT_WAITING, .format = settings->format
	};
	drm->settings = *settings;
	drm->settings.devices = drm->devices =
		strdup(settings->devices ? settings->devices : "/dev");
	if (settings->card && !(drm->settings.card = drm->card_path = strdup(settings->card)))
		return false;
	if (settings->connector &&
	    !(drm->settings.connector = drm->connector = strdup(settings->connector)))
		return false;
	drm->hotplug = hotplug_create(drm->base, "drm", on_hotplug, drm);
	drm->console = console_create(drm->base, drm->devices, settings->vt, on_console, drm);
	return drm->devices && drm->hotplug && drm->console;
}

struct output *drm_output_create(struct event_base *base, const struct drm_settings *settings,
				 const struct output_listener *listener)
{
	struct drm *drm = calloc(1, sizeof(*drm));
	struct card_problem problem;

	if (drm) {
		drm->base = base;
		drm->listener = *listener;
	}
	if (!drm || !drm_init(drm, settings)) {
		log_error("cannot set up the display: %s", strerror(ENOMEM));
		if (drm)
			drm_destroy(&drm->output);
		return NULL;
	}

	struct card *card = card_find(&drm->settings, true, &problem);
	if (card) {
		drm_attach(drm, card);
	} else if (settings->wait || problem.fault == CARD_NO_PANEL ||
		   problem.fault == CARD_UNUSABLE) {
		drm_wait(drm, problem.text);
	} else {
		log_info("%s", problem.text);
		drm_destroy(&drm->output);
		return NULL;
	}
	return &drm->output;
}
