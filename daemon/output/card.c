#include "daemon/output/card.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>
#include <xf86drm.h>

#include "daemon/output/mode.h"
#include "protocol/util.h"

/* Always false. */
static PRINTF_LIKE(3, 4) bool fail(struct card_problem *problem, enum card_fault fault,
				   const char *format, ...)
{
	va_list arguments;

	if (fault < problem->fault)
		return false;
	problem->fault = fault;
	va_start(arguments, format);
	vsnprintf(problem->text, sizeof(problem->text), format, arguments);
	va_end(arguments);
	return false;
}

static drmModeConnector *connector_get(int fd, uint32_t id, bool probe)
{
	if (!probe) {
		drmModeConnector *known = drmModeGetConnectorCurrent(fd, id);

		/* One that nobody has probed yet lists no modes. */
		if (!known || known->connection == DRM_MODE_DISCONNECTED || known->count_modes)
			return known;
		drmModeFreeConnector(known);
	}
	return drmModeGetConnector(fd, id);
}

/* A port that cannot sense a panel, such as the Pi's composite, counts only when it is named. */
static bool connector_has_panel(const drmModeConnector *connector,
				const struct drm_settings *settings)
{
	return connector->connection == DRM_MODE_CONNECTED ||
	       (settings->connector && connector->connection == DRM_MODE_UNKNOWNCONNECTION);
}

static drmModeConnector *card_find_panel(struct card *card, const drmModeRes *resources,
					 const struct drm_settings *settings, bool probe,
					 struct card_problem *problem)
{
	char names[128] = "";

	for (int i = 0; i < resources->count_connectors; i++) {
		drmModeConnector *connector =
			connector_get(card->scanout.fd, resources->connectors[i], probe);

		if (!connector)
			continue;
		const char *type = drmModeGetConnectorTypeName(connector->connector_type);
		snprintf(card->connector, sizeof(card->connector), "%s-%u", type ? type : "Unknown",
			 connector->connector_type_id);
		if (connector_has_panel(connector, settings) &&
		    (!settings->connector || strcasecmp(settings->connector, card->connector) == 0))
			return connector;
		drmModeFreeConnector(connector);

		const size_t used = strlen(names);
		snprintf(names + used, sizeof(names) - used, " %s", card->connector);
	}
	fail(problem, CARD_NO_PANEL,
	     "no panel on %s of %s (it has%s): check the cable, or force the port on with video= "
	     "on the kernel's command line",
	     settings->connector ? settings->connector : "any connector", card->path, names);
	return NULL;
}

static bool card_set_up_buffers(struct card *card, enum pixel_format format,
				struct card_problem *problem)
{
	const drmModeModeInfo *mode = &card->scanout.mode;
	int error = 0;

	card->format = format;
	for (int i = 0; i < OUTPUT_BUFFERS && !error; i++)
		error = framebuffer_create(&card->buffers[i], card->scanout.fd, mode->hdisplay,
					   mode->vdisplay, format);
	if (!error)
		error = scanout_try(&card->scanout, card->buffers[0].id);
	if (!error)
		return true;
	for (int i = 0; i < OUTPUT_BUFFERS; i++)
		framebuffer_destroy(&card->buffers[i], card->scanout.fd);
	if (error == -ENOMEM)
		return fail(problem, CARD_UNUSABLE,
			    "no memory for the buffers of %s on %s: raise cma= on the kernel's "
			    "command line, or choose RGB565",
			    mode->name, card->path);
	return fail(problem, CARD_UNUSABLE,
		    "%s refuses %s on %s (%s): set mode in kn86d.conf to one of %s", card->path,
		    mode->name, card->connector, strerror(-error), card->offered_modes);
}

static bool card_set_up_panel(struct card *card, const drmModeRes *resources,
			      const drmModeConnector *connector,
			      const struct drm_settings *settings, struct card_problem *problem)
{
	const drmModeModeInfo mode = mode_choose(connector, settings);

	mode_describe_all(connector, card->offered_modes, sizeof(card->offered_modes));
	if (!mode_fits_canvas(&mode))
		return fail(
			problem, CARD_UNUSABLE,
			"mode %ux%u on %s is smaller than the %dx%d canvas: set mode = %dx%d in "
			"kn86d.conf, or use a larger panel",
			mode.hdisplay, mode.vdisplay, card->connector, KN86_WIDTH, KN86_HEIGHT,
			DECK_PANEL_WIDTH, DECK_PANEL_HEIGHT);
	if (!scanout_route(&card->scanout, resources, connector, &mode))
		return fail(problem, CARD_UNUSABLE,
			    "no CRTC of %s can drive %s: set another connector in kn86d.conf",
			    card->path, card->connector);
	if (settings->format != PIXEL_XRGB8888 &&
	    card_set_up_buffers(card, settings->format, problem))
		return true;
	return card_set_up_buffers(card, PIXEL_XRGB8888, problem);
}

static bool card_set_up(struct card *card, const drmModeRes *resources,
			const struct drm_settings *settings, bool probe,
			struct card_problem *problem)
{
	uint64_t has_dumb_buffers = 0;

	drmGetCap(card->scanout.fd, DRM_CAP_DUMB_BUFFER, &has_dumb_buffers);
	if (!resources || !resources->count_crtcs || !resources->count_connectors ||
	    !has_dumb_buffers)
		return fail(problem, CARD_RENDER_ONLY,
			    "%s cannot drive a display: load a KMS driver (on a Pi, "
			    "dtoverlay=vc4-kms-v3d)",
			    card->path);
	if (!drmIsMaster(card->scanout.fd))
		return fail(
			problem, CARD_TAKEN,
			"another program is master of %s: stop the splash screen or the desktop",
			card->path);

	drmModeConnector *connector = card_find_panel(card, resources, settings, probe, problem);
	const bool ready =
		connector && card_set_up_panel(card, resources, connector, settings, problem);
	drmModeFreeConnector(connector);
	return ready;
}

static struct card *card_open(const char *path, const struct drm_settings *settings, bool probe,
			      struct card_problem *problem)
{
	const int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	struct card *card = fd < 0 ? NULL : calloc(1, sizeof(*card));

	if (!card) {
		const bool denied = errno == EACCES || errno == EPERM;

		fail(problem, denied ? CARD_DENIED : CARD_ABSENT, "cannot open %s: %s%s", path,
		     strerror(errno), denied ? ": add the daemon's user to the group video" : "");
		if (fd >= 0)
			close(fd);
		return NULL;
	}
	card->scanout.fd = fd;
	snprintf(card->path, sizeof(card->path), "%s", path);

	drmModeRes *resources = drmModeGetResources(fd);
	const bool ready = card_set_up(card, resources, settings, probe, problem);
	drmModeFreeResources(resources);
	if (ready)
		return card;
	card_close(card);
	return NULL;
}

struct card *card_find(const struct drm_settings *settings, bool probe,
		       struct card_problem *problem)
{
	struct card *card = NULL;
	char pattern[PATH_MAX];
	glob_t paths = { 0 };

	problem->fault = CARD_ABSENT;
	if (settings->card)
		return card_open(settings->card, settings, probe, problem);

	fail(problem, CARD_ABSENT,
	     "no card in %s/dri: load a KMS driver (on a Pi, dtoverlay=vc4-kms-v3d)",
	     settings->devices);
	snprintf(pattern, sizeof(pattern), "%s/dri/card[0-9]*", settings->devices);
	glob(pattern, 0, NULL, &paths);
	for (size_t i = 0; i < paths.gl_pathc && !card; i++)
		card = card_open(paths.gl_pathv[i], settings, probe, problem);
	globfree(&paths);
	return card;
}

enum card_change card_check(const struct card *card, const struct drm_settings *settings,
			    bool probe)
{
	drmModeConnector *connector =
		connector_get(card->scanout.fd, card->scanout.connector, probe);

	if (!connector)
		return CARD_GONE;

	const drmModeModeInfo mode = mode_choose(connector, settings);
	const bool same = connector_has_panel(connector, settings) &&
			  mode_same_timing(&mode, &card->scanout.mode);
	drmModeFreeConnector(connector);
	return same ? CARD_UNCHANGED : CARD_PANEL_CHANGED;
}

void card_close(struct card *card)
{
	for (int i = 0; i < OUTPUT_BUFFERS; i++)
		framebuffer_destroy(&card->buffers[i], card->scanout.fd);
	close(card->scanout.fd);
	free(card);
}
