/* The cards, their connectors and their buffers. */
#include "tests/unit/daemon/output/fake-drm.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xf86drm.h>

#include "tests/unit/scratch.h"
#include "tests/unit/unit.h"

static struct fake_card cards[2];

struct fake_card *fake_card_add(int number, const struct fake_traits *traits)
{
	struct fake_card *card = &cards[number];
	struct stat status = { 0 };

	*card = (struct fake_card){ .traits = *traits };
	snprintf(card->path, sizeof(card->path), "./dri/card%d", number);
	ck_assert(mkfifo(scratch_make_way(card->path), S_IRWXU) == 0 &&
		  stat(card->path, &status) == 0);
	card->inode = status.st_ino;
	return card;
}

struct fake_card *fake_card_of(int fd)
{
	struct stat status = { 0 };

	ck_assert_int_eq(fstat(fd, &status), 0);
	ck_assert(status.st_ino == cards[0].inode || status.st_ino == cards[1].inode);
	return &cards[status.st_ino == cards[1].inode];
}

/* A FIFO with no reader cannot be opened for writing. */
bool fake_card_is_open(const struct fake_card *card)
{
	const int fd = open(card->path, O_WRONLY | O_NONBLOCK | O_CLOEXEC);

	return fd >= 0 && close(fd) == 0;
}

int fake_fail(int error)
{
	errno = error;
	return -error;
}

int drmIsMaster(int fd)
{
	return !fake_card_of(fd)->traits.other_master;
}

int drmGetCap(UNUSED int fd, uint64_t capability, uint64_t *value)
{
	*value = capability == DRM_CAP_DUMB_BUFFER;
	return 0;
}

drmModeResPtr drmModeGetResources(int fd)
{
	static uint32_t crtcs[] = { FAKE_OTHER_CRTC, FAKE_CRTC };
	static uint32_t connectors[] = { FAKE_COMPOSITE, FAKE_HDMI };
	static drmModeRes resources = { .count_crtcs = ARRAY_LENGTH(crtcs),
					.crtcs = crtcs,
					.count_connectors = ARRAY_LENGTH(connectors),
					.connectors = connectors };
	struct fake_card *card = fake_card_of(fd);

	/* This follows each open, and the close before it freed the blobs and ended any flip. */
	card->blobs = 0;
	card->shows_aspect = false;
	card->event_due = false;
	return card->traits.render_only || card->traits.unbound ? NULL : &resources;
}

void drmModeFreeResources(UNUSED drmModeResPtr ptr)
{
}

static void connector_add_mode(drmModeConnector *connector, const struct fake_mode *listed,
			       bool shows_aspect)
{
	drmModeModeInfo *mode = &connector->modes[connector->count_modes++];

	mode->hdisplay = (uint16_t)listed->width;
	mode->vdisplay = (uint16_t)listed->height;
	mode->vrefresh = (uint32_t)listed->refresh;
	mode->type = listed->preferred ? DRM_MODE_TYPE_PREFERRED : 0;
	mode->type |= listed->from_cmdline ? DRM_MODE_TYPE_USERDEF : 0;
	mode->flags = listed->interlaced ? DRM_MODE_FLAG_INTERLACE : 0;
	mode->flags |= shows_aspect ? listed->aspect : 0;
	snprintf(mode->name, sizeof(mode->name), "%dx%d", listed->width, listed->height);
}

drmModeConnectorPtr drmModeGetConnectorCurrent(int fd, uint32_t connector_id)
{
	const struct fake_card *card = fake_card_of(fd);
	const struct fake_traits *traits = &card->traits;

	if (traits->unbound)
		return NULL;

	drmModeConnector *connector =
		calloc(1, sizeof(*connector) + FAKE_MODES * sizeof(drmModeModeInfo));
	ck_assert_ptr_nonnull(connector);
	connector->connector_id = connector_id;
	connector->connector_type_id = 1;
	connector->modes = (drmModeModeInfo *)(connector + 1);
	connector->connection = DRM_MODE_UNKNOWNCONNECTION;
	if (connector_id == FAKE_COMPOSITE) {
		connector->connector_type = DRM_MODE_CONNECTOR_Composite;
		connector_add_mode(connector,
				   &(struct fake_mode){ 720, 480, 60, true, .interlaced = true },
				   false);
		return connector;
	}
	connector->connector_type = DRM_MODE_CONNECTOR_HDMIA;
	if (!card->probed)
		return connector;
	connector->connection = card->seems_unplugged ? DRM_MODE_DISCONNECTED : DRM_MODE_CONNECTED;
	for (int i = 0; i < FAKE_MODES && traits->modes[i].width && !card->seems_unplugged; i++)
		connector_add_mode(connector, &traits->modes[i], card->shows_aspect);
	return connector;
}

drmModeConnectorPtr drmModeGetConnector(int fd, uint32_t connectorId)
{
	struct fake_card *card = fake_card_of(fd);

	card->probes += connectorId == FAKE_HDMI;
	card->probed |= connectorId == FAKE_HDMI;
	if (connectorId == FAKE_HDMI)
		card->seems_unplugged = card->traits.unplugged;
	return drmModeGetConnectorCurrent(fd, connectorId);
}

void drmModeFreeConnector(drmModeConnectorPtr ptr)
{
	free(ptr);
}

const char *drmModeGetConnectorTypeName(uint32_t connector_type)
{
	return connector_type == DRM_MODE_CONNECTOR_HDMIA ? "HDMI-A" : "Composite";
}

uint32_t drmModeConnectorGetPossibleCrtcs(UNUSED int fd, const drmModeConnector *connector)
{
	return connector->connector_id == FAKE_HDMI ? 1 << 1 : 1 << 0;
}

drmModeEncoderPtr drmModeGetEncoder(UNUSED int fd, UNUSED uint32_t encoder_id)
{
	return NULL;
}

void drmModeFreeEncoder(UNUSED drmModeEncoderPtr ptr)
{
}

/* A buffer's handle, its framebuffer's id and its offset for mmap() are all its index plus one. */
int drmModeCreateDumbBuffer(int fd, uint32_t width, uint32_t height, uint32_t bpp,
			    UNUSED uint32_t flags, uint32_t *handle, uint32_t *pitch,
			    uint64_t *size)
{
	struct fake_card *card = fake_card_of(fd);
	const uint32_t index = card->buffers[0].exists;

	if (card->buffers[index].exists || (index && card->traits.memory_for_one_buffer))
		return fake_fail(ENOMEM);
	*handle = index + 1;
	*pitch = width * bpp / CHAR_BIT + card->traits.pitch_padding;
	*size = (uint64_t)*pitch * height;
	card->buffers[index] = (struct fake_buffer){
		.pitch = *pitch, .width = width, .height = height, .exists = true
	};
	card->allocations++;
	return 0;
}

int drmModeDestroyDumbBuffer(int fd, uint32_t handle)
{
	fake_card_of(fd)->buffers[handle - 1] = (struct fake_buffer){ 0 };
	return 0;
}

int drmModeMapDumbBuffer(UNUSED int fd, uint32_t handle, uint64_t *offset)
{
	*offset = handle;
	return 0;
}

int drmModeAddFB2(int fd, UNUSED uint32_t width, UNUSED uint32_t height, uint32_t pixel_format,
		  const uint32_t bo_handles[4], const uint32_t pitches[4],
		  UNUSED const uint32_t offsets[4], uint32_t *buf_id, UNUSED uint32_t flags)
{
	struct fake_card *card = fake_card_of(fd);
	struct fake_buffer *buffer = &card->buffers[bo_handles[0] - 1];

	ck_assert_uint_eq(pitches[0], buffer->pitch);
	if (pixel_format == DRM_FORMAT_RGB565 && card->traits.no_rgb565)
		return fake_fail(EINVAL);
	buffer->fourcc = pixel_format;
	*buf_id = bo_handles[0];
	return 0;
}

int drmModeRmFB(int fd, uint32_t bufferId)
{
	struct fake_card *card = fake_card_of(fd);

	if (card->shown == &card->buffers[bufferId - 1]) {
		card->shown = NULL;
		card->lit = false;
	}
	return 0;
}

/* The linker sends the program's mmap() here, by either of its names. */
void *fake_map(void *address, size_t size, int protection, int flags, int fd,
	       off_t offset) __asm__("__wrap_mmap");
void *fake_map64(void *address, size_t size, int protection, int flags, int fd,
		 off_t offset) __asm__("__wrap_mmap64") __attribute__((alias("__wrap_mmap")));
void *real_map(void *address, size_t size, int protection, int flags, int fd,
	       off64_t offset) __asm__("__real_mmap64");

void *fake_map(void *address, size_t size, int protection, int flags, int fd, off_t offset)
{
	uint8_t *pixels = real_map(address, size, protection, flags | MAP_ANONYMOUS, -1, 0);

	ck_assert(pixels != MAP_FAILED);
	return fake_card_of(fd)->buffers[offset - 1].pixels = memset(pixels, FAKE_JUNK, size);
}
