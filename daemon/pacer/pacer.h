/*
 * Decides when the scene goes to the panel and the OLED: at once after a quiet spell, merged when
 * changes come faster than frames, and not at all while nothing changes.
 *
 * Each change gets a ticket, with which a client can wait until that change is on the glass.
 */
#ifndef KN86_DISPLAY_H
#define KN86_DISPLAY_H

#include "daemon/base/samples.h"
#include "daemon/config/config.h"
#include "daemon/coproc/coproc.h"
#include "daemon/output/output.h"
#include "daemon/pacer/clock.h"
#include "daemon/render/renderer.h"

struct display_stats {
	int64_t presents, merged_presents;
	struct samples flip_times, render_ns, present_to_flip_ns;
};

struct display {
	/* Set by the owner, before display_start(). */
	const struct config *config;
	struct output *output;
	struct coproc *coproc;
	/* More tickets may be shown now. Also called from inside display_flush(). */
	void (*progressed)(void *context);
	void *context;

	struct scene scene;
	struct frame_clock clock;
	enum kn86_phosphor phosphor;
	uint64_t look; /* counts changes of font and phosphor */

	uint64_t issued, flushed, drawn, shown; /* the latest ticket at each stage */
	struct event *timer;
	int64_t next_slot_ns;
	bool slot_requested;
	int64_t present_waits_since_ns; /* or 0 */

	int64_t last_activity; /* a frame */
	bool dark;	       /* blank, and the black frame is drawn */
	bool powered_off;

	struct display_stats stats;
	struct renderer renderer;
};

/* For a display that is all zeros but for the owner's part. False when memory runs out. */
bool display_start(struct display *display, struct event_base *base);
void display_stop(struct display *display);

/* The scene changed. Returns the ticket. Nothing is drawn before display_flush(). */
uint64_t display_invalidate(struct display *display);
/* The same, and counts a present. */
uint64_t display_present(struct display *display);
/* A ticket that takes one frame's time to show, even if nothing changes. */
uint64_t display_request_frame(struct display *display);
void display_flush(struct display *display);
/* After a false, progressed() will be called. */
bool display_has_shown(struct display *display, uint64_t ticket);
bool display_is_visible(const struct display *display);

/* Repaints everything, in this phosphor and the configuration's font. */
void display_set_look(struct display *display, enum kn86_phosphor phosphor);
/* Waking also restarts the idle time. */
void display_set_blank(struct display *display, bool blank);
void display_output_settled(struct display *display);
void display_output_changed(struct display *display);

#endif
