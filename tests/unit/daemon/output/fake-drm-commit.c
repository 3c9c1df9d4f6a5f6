/* Planes, properties, and both ways to set a mode and to flip, with the kernel's rules. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <xf86drm.h>

#include "tests/unit/daemon/output/fake-drm.h"
#include "tests/unit/unit.h"

enum property {
	CONNECTOR_CRTC = 1,
	EDID,
	ORIENTATION,
	MODE_ID,
	ACTIVE,
	TYPE,
	FB_ID,
	PLANE_CRTC,
	SRC_X,
	SRC_Y,
	SRC_W,
	SRC_H,
	CRTC_X,
	CRTC_Y,
	CRTC_W,
	CRTC_H,
	ROTATION,
	DAMAGE,
	PROPERTY_END
};

static const char *const property_names[PROPERTY_END] = {
	"",
	"CRTC_ID",
	"EDID",
	"panel orientation",
	"MODE_ID",
	"ACTIVE",
	"type",
	"FB_ID",
	"CRTC_ID",
	"SRC_X",
	"SRC_Y",
	"SRC_W",
	"SRC_H",
	"CRTC_X",
	"CRTC_Y",
	"CRTC_W",
	"CRTC_H",
	"rotation",
	"FB_DAMAGE_CLIPS",
};

/* By id: the mode, then the clips. */
static struct {
	uint8_t bytes[FAKE_CLIPS * sizeof(struct drm_mode_rect)];
	size_t size;
} blobs[3];

static uint32_t owner_of(uint32_t property)
{
	return property < MODE_ID ? FAKE_HDMI : property < TYPE ? FAKE_CRTC : FAKE_PLANE;
}

int drmSetClientCap(int fd, uint64_t capability, UNUSED uint64_t value)
{
	struct fake_card *card = fake_card_of(fd);

	if (capability == DRM_CLIENT_CAP_ATOMIC && card->traits.no_atomic)
		return fake_fail(EOPNOTSUPP);
	card->shows_aspect = true;
	return 0;
}

drmModePlaneResPtr drmModeGetPlaneResources(UNUSED int fd)
{
	static uint32_t planes[] = { FAKE_OTHER_PLANE, FAKE_CURSOR_PLANE, FAKE_PLANE };
	static drmModePlaneRes list = { ARRAY_LENGTH(planes), planes };

	return &list;
}

void drmModeFreePlaneResources(UNUSED drmModePlaneResPtr ptr)
{
}

drmModePlanePtr drmModeGetPlane(UNUSED int fd, uint32_t plane_id)
{
	drmModePlane *plane = calloc(1, sizeof(*plane));

	ck_assert_ptr_nonnull(plane);
	plane->plane_id = plane_id;
	plane->possible_crtcs = plane_id == FAKE_OTHER_PLANE ? 1 << 0 : 1 << 1;
	return plane;
}

void drmModeFreePlane(drmModePlanePtr ptr)
{
	free(ptr);
}

drmModeObjectPropertiesPtr drmModeObjectGetProperties(int fd, uint32_t object_id,
						      UNUSED uint32_t object_type)
{
	static uint32_t ids[PROPERTY_END];
	static uint64_t values[PROPERTY_END];
	static drmModeObjectProperties list = { 0, ids, values };
	const struct fake_traits *traits = &fake_card_of(fd)->traits;
	const uint32_t owner = object_id >= FAKE_OTHER_PLANE ? FAKE_PLANE : object_id;
	const uint64_t all[PROPERTY_END] = {
		[EDID] = !traits->no_edid,
		[ORIENTATION] = (uint64_t)traits->orientation,
		[TYPE] = object_id == FAKE_CURSOR_PLANE ? DRM_PLANE_TYPE_CURSOR
							: DRM_PLANE_TYPE_PRIMARY,
	};

	list.count_props = 0;
	for (uint32_t id = 1; id < PROPERTY_END; id++) {
		if (owner_of(id) != owner || (id == DAMAGE && traits->no_damage_clips) ||
		    (id == ROTATION && !traits->rotations))
			continue;
		ids[list.count_props] = id;
		values[list.count_props++] = all[id];
	}
	return &list;
}

void drmModeFreeObjectProperties(UNUSED drmModeObjectPropertiesPtr ptr)
{
}

drmModePropertyPtr drmModeGetProperty(UNUSED int fd, uint32_t propertyId)
{
	static struct drm_mode_property_enum orientations[] = {
		{ 0, "Normal" }, { 1, "Upside Down" }, { 2, "Left Side Up" }, { 3, "Right Side Up" }
	};
	drmModePropertyRes *property = calloc(1, sizeof(*property));

	ck_assert_ptr_nonnull(property);
	property->prop_id = propertyId;
	property->enums = orientations;
	property->count_enums = propertyId == ORIENTATION ? ARRAY_LENGTH(orientations) : 0;
	snprintf(property->name, sizeof(property->name), "%s", property_names[propertyId]);
	return property;
}

void drmModeFreeProperty(drmModePropertyPtr ptr)
{
	free(ptr);
}

int drmModeCreatePropertyBlob(int fd, const void *data, size_t size, uint32_t *id)
{
	*id = (uint32_t)++fake_card_of(fd)->blobs;
	ck_assert_msg(*id < ARRAY_LENGTH(blobs), "a blob leaked");
	ck_assert(size > 0 && size <= sizeof(blobs[*id].bytes));
	memcpy(blobs[*id].bytes, data, size);
	blobs[*id].size = size;
	return 0;
}

int drmModeDestroyPropertyBlob(int fd, uint32_t id)
{
	ck_assert_int_eq(id, fake_card_of(fd)->blobs--);
	return 0;
}

void fake_vblank(struct fake_card *card)
{
	const struct drm_event_vblank event = { .base = { DRM_EVENT_FLIP_COMPLETE, sizeof(event) },
						.user_data = card->event_data };

	ck_assert(card->event_due);
	card->event_due = false;
	ck_assert_int_eq(write(card->event_fd, &event, sizeof(event)), sizeof(event));
}

static void queue_event(struct fake_card *card, int fd, uint64_t data)
{
	if (card->traits.lost_events) {
		card->traits.lost_events--;
		return;
	}
	card->event_fd = fd;
	card->event_data = data;
	card->event_due = true;
	if (!card->traits.manual_vblank)
		fake_vblank(card);
}

static int refusal(struct fake_card *card)
{
	if (card->traits.unbound)
		return fake_fail(ENODEV);
	if (card->traits.other_master)
		return fake_fail(EACCES);
	if (!card->traits.busy_commits)
		return 0;
	card->traits.busy_commits--;
	return fake_fail(EBUSY);
}

static bool is_sideways(uint64_t rotation)
{
	return rotation & (DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_270);
}

static void show(struct fake_card *card, uint64_t framebuffer)
{
	ck_assert(framebuffer >= 1 && framebuffer <= FAKE_BUFFERS);
	card->shown = &card->buffers[framebuffer - 1];
	ck_assert(card->shown->fourcc &&
		  card->shown->height == (is_sideways(card->rotation) ? card->mode.hdisplay
								      : card->mode.vdisplay));
	card->clip_count = 0;
	*(card->lit ? &card->flips : &card->modesets) += 1;
	card->lit = true;
}

static const void *user_pointer(uint64_t address)
{
	return (const void *)(uintptr_t)address; /* NOLINT(performance-no-int-to-ptr) */
}

static void read_commit(const struct drm_mode_atomic *commit, uint64_t values[PROPERTY_END])
{
	const uint32_t *objects = user_pointer(commit->objs_ptr);
	const uint32_t *counts = user_pointer(commit->count_props_ptr);
	const uint32_t *property = user_pointer(commit->props_ptr);
	const uint64_t *value = user_pointer(commit->prop_values_ptr);

	for (uint32_t i = 0; i < commit->count_objs; i++) {
		for (uint32_t n = 0; n < counts[i]; n++) {
			ck_assert(*property && owner_of(*property) == objects[i]);
			values[*property++] = *value++;
		}
	}
}

static void check_route(const uint64_t values[PROPERTY_END], const drmModeModeInfo *mode)
{
	ck_assert(values[CONNECTOR_CRTC] == FAKE_CRTC && values[PLANE_CRTC] == FAKE_CRTC);
	ck_assert(values[CRTC_W] == mode->hdisplay && values[CRTC_H] == mode->vdisplay);
	ck_assert(values[is_sideways(values[ROTATION]) ? SRC_H : SRC_W] == values[CRTC_W] << 16);
	ck_assert(values[is_sideways(values[ROTATION]) ? SRC_W : SRC_H] == values[CRTC_H] << 16);
}

static int atomic_commit(struct fake_card *card, int fd, const struct drm_mode_atomic *commit)
{
	uint64_t values[PROPERTY_END] = { [ACTIVE] = card->lit, [ROTATION] = card->rotation };

	read_commit(commit, values);
	if (values[ACTIVE] != card->lit && !(commit->flags & DRM_MODE_ATOMIC_ALLOW_MODESET))
		return fake_fail(EINVAL);
	if (values[ROTATION] & ~card->traits.rotations)
		return fake_fail(EINVAL);
	if (commit->flags & DRM_MODE_ATOMIC_TEST_ONLY) {
		card->tests++;
		return card->traits.fails_atomic_test || card->traits.refuses_mode
			       ? fake_fail(EINVAL)
			       : 0;
	}
	ck_assert_msg(card->tests, "a commit came before any test");
	ck_assert_msg(commit->flags & DRM_MODE_ATOMIC_NONBLOCK, "a commit would block");
	if (card->event_due)
		return fake_fail(EBUSY);
	if (refusal(card))
		return -1;
	if (!values[ACTIVE]) {
		card->lit = false;
		return commit->flags & DRM_MODE_PAGE_FLIP_EVENT ? fake_fail(EINVAL) : 0;
	}
	if (!card->lit) {
		ck_assert_uint_eq(blobs[values[MODE_ID]].size, sizeof(card->mode));
		memcpy(&card->mode, blobs[values[MODE_ID]].bytes, sizeof(card->mode));
		check_route(values, &card->mode);
	}
	card->rotation = (uint32_t)values[ROTATION];
	show(card, values[FB_ID]);
	card->clip_count = blobs[values[DAMAGE]].size / sizeof(card->clips[0]);
	memcpy(card->clips, blobs[values[DAMAGE]].bytes, sizeof(card->clips));
	if (commit->flags & DRM_MODE_PAGE_FLIP_EVENT)
		queue_event(card, fd, commit->user_data);
	return 0;
}

static int page_flip(struct fake_card *card, int fd, const struct drm_mode_crtc_page_flip *flip)
{
	card->legacy_calls++;
	if (card->traits.no_page_flip || flip->crtc_id != FAKE_CRTC)
		return fake_fail(EINVAL);
	if (card->event_due || !card->lit)
		return fake_fail(EBUSY);
	if (refusal(card))
		return -1;
	show(card, flip->fb_id);
	if (flip->flags & DRM_MODE_PAGE_FLIP_EVENT)
		queue_event(card, fd, flip->user_data);
	return 0;
}

int drmIoctl(int fd, unsigned long request, void *arg)
{
	if (request == DRM_IOCTL_MODE_ATOMIC)
		return atomic_commit(fake_card_of(fd), fd, arg) ? -1 : 0;
	ck_assert_uint_eq(request, DRM_IOCTL_MODE_PAGE_FLIP);
	return page_flip(fake_card_of(fd), fd, arg) ? -1 : 0;
}

/* NOLINTBEGIN(readability-non-const-parameter): the prototype is libdrm's. */
int drmModeSetCrtc(int fd, uint32_t crtcId, uint32_t bufferId, UNUSED uint32_t x, UNUSED uint32_t y,
		   uint32_t *connectors, int count, drmModeModeInfoPtr mode)
{
	struct fake_card *card = fake_card_of(fd);

	card->legacy_calls++;
	if (card->traits.refuses_mode)
		return fake_fail(EINVAL);
	if (refusal(card))
		return -errno;
	if (!mode) {
		card->lit = false;
		return 0;
	}
	ck_assert(crtcId == FAKE_CRTC && count == 1 && connectors[0] == FAKE_HDMI);
	card->mode = *mode;
	show(card, bufferId);
	return 0;
}
/* NOLINTEND(readability-non-const-parameter) */

int drmModeDirtyFB(int fd, uint32_t bufferId, drmModeClipPtr clips, uint32_t num_clips)
{
	struct fake_card *card = fake_card_of(fd);

	ck_assert(card->shown == &card->buffers[bufferId - 1] && !clips == !num_clips);
	for (uint32_t i = 0; i < num_clips; i++)
		card->clips[i] = (struct drm_mode_rect){ clips[i].x1, clips[i].y1, clips[i].x2,
							 clips[i].y2 };
	card->clip_count = num_clips;
	card->dirty_calls++;
	return 0;
}
