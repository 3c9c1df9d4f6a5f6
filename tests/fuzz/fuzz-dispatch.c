/*
 * Client bytes through the real server and renderer. The first byte says whose they are: even for
 * a cartridge, which must leave rows 0 and 24 and the OLED's status row alone; odd for firmware.
 */
#include <stdlib.h>

#include "tests/fuzz/fuzz.h"
#include "tests/unit/daemon/rig.h"

enum {
	BAR_SIZE = KN86_WIDTH * KN86_CELL_HEIGHT * sizeof(uint32_t)
};

struct firmware_rows {
	uint8_t status[BAR_SIZE], action[BAR_SIZE], oled[KN86_OLED_COLS];
};

static void read_rows(const struct daemon *daemon, struct firmware_rows *rows)
{
	const uint8_t *front = daemon->output->canvas[daemon->compositor.renderer.front];
	struct oled_text oled;

	memcpy(rows->status, front + STATUS_ROW * BAR_SIZE, BAR_SIZE);
	memcpy(rows->action, front + ACTION_ROW * BAR_SIZE, BAR_SIZE);
	scene_compose_oled(&daemon->scene, frame_clock_moment(&daemon->clock), &oled);
	memcpy(rows->oled, oled.rows[OLED_STATUS], KN86_OLED_COLS);
}

static void try_as_cartridge(struct span bytes)
{
	/* One daemon for all, which also shows that a cartridge leaves nothing behind. */
	static struct daemon *daemon;
	static struct firmware_rows before, after;

	if (!daemon) {
		daemon = rig_create();
		read_rows(daemon, &before);
	}

	const int cartridge = rig_connect(daemon, KN86_ROLE_CARTRIDGE);
	/* In pieces, so that the rows are seen before a late malformed message ends it all. */
	for (size_t at = 0, piece = bytes.size / 3 + 1; at < bytes.size; at += piece) {
		rig_feed(daemon, cartridge,
			 (struct span){ bytes.data + at, min_size(piece, bytes.size - at) });
		read_rows(daemon, &after);
		assert(memcmp(&before, &after, sizeof(before)) == 0);
	}
	rig_disconnect(daemon, cartridge);
	assert(LIST_EMPTY(&daemon->scene.surfaces) && !daemon->server.focus.focused);
}

static void try_as_firmware(struct span bytes)
{
	struct daemon *daemon = rig_create();
	const int cartridge = rig_connect(daemon, KN86_ROLE_CARTRIDGE);
	const int firmware = rig_connect(daemon, KN86_ROLE_FIRMWARE);

	rig_send(daemon, cartridge, &(struct message){ .type = COMMAND_PRESENT });
	rig_feed(daemon, firmware, bytes);
	rig_feed(daemon, cartridge, bytes);
	rig_disconnect(daemon, cartridge);
	rig_disconnect(daemon, firmware);
	daemon_destroy(daemon);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	if (size > 0)
		(data[0] % 2 ? try_as_firmware
			     : try_as_cartridge)((struct span){ data + 1, size - 1 });
	return 0;
}
