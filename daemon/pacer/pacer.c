#include "daemon/pacer/pacer.h"

#include "daemon/base/timer.h"

static bool output_is_active(const struct display *display)
{
	return display->output->state == OUTPUT_ACTIVE;
}

static bool output_is_settled(const struct display *display)
{
	return !output_is_active(display) || display->output->ops->settled(display->output);
}

static void forget_buffers(struct display *display)
{
	renderer_reset(&display->renderer, &display->config->font, display->output->format,
		       display->phosphor);
	display->dark = false;
	display->powered_off = false;
	display_invalidate(display);
}

static int64_t idle_frame(const struct display *display)
{
	const int64_t idle = (int64_t)display->config->idle_seconds * KN86_FRAME_RATE;

	return idle > 0 && !display->scene.blank ? display->last_activity + idle : NEVER;
}

static void power_off_when_dark(struct display *display)
{
	if (!display->dark || !display->config->blank_powers_off || display->powered_off ||
	    !output_is_active(display) || !output_is_settled(display))
		return;
	display->output->ops->power_off(display->output);
	display->powered_off = true;
}

/* A frame that is a little late keeps the beat, so that delays do not add up to a lower rate. */
static void take_slot(struct display *display, int64_t now_ns)
{
	const int64_t period = NS_PER_SECOND / display->config->max_fps;

	if (now_ns - display->next_slot_ns >= period)
		display->next_slot_ns = now_ns;
	display->next_slot_ns += period;
}

static bool flip_to(struct display *display, const struct picture *picture, int64_t start_ns)
{
	struct output *output = display->output;
	struct display_stats *stats = &display->stats;
	struct frame_damage damage;

	if (!output_is_active(display) ||
	    !renderer_draw(&display->renderer, picture, output->canvas, output->pitch, &damage))
		return false;
	samples_add(&stats->render_ns, monotonic_ns() - start_ns);
	output->ops->flip(output, display->renderer.front, damage.rects, damage.count);

	const int64_t flipped_ns = monotonic_ns();
	samples_add(&stats->flip_times, flipped_ns);
	if (display->present_waits_since_ns)
		samples_add(&stats->present_to_flip_ns,
			    flipped_ns - display->present_waits_since_ns);
	return true;
}

/* Returns the next frame at which time alone changes the panel. */
static int64_t draw_panel(struct display *display, struct moment now, int64_t now_ns)
{
	int64_t changes = NEVER;
	bool flipped = false;

	if (!display->dark) {
		struct picture picture;

		changes = scene_compose(&display->scene, now, &picture);
		flipped = flip_to(display, &picture, now_ns);
		display->dark = display->scene.blank;
	}
	if (flipped || display->slot_requested)
		take_slot(display, now_ns);
	display->slot_requested = false;
	display->present_waits_since_ns = 0;
	display->drawn = display->issued;
	return changes;
}

static void advance(struct display *display)
{
	const struct moment now = frame_clock_moment(&display->clock);
	const int64_t now_ns = monotonic_ns();
	struct oled_text oled;

	display->flushed = display->issued;
	if (now.frame >= idle_frame(display))
		display->scene.blank = true;

	/* The link has a pace of its own, and waits for no flip. */
	int64_t changes = scene_compose_oled(&display->scene, now, &oled);
	coproc_show(display->coproc, &oled);

	if (!display->clock.manual && now_ns < display->next_slot_ns) {
		timer_set(display->timer, display->next_slot_ns);
		return;
	}
	if (!output_is_settled(display))
		return;
	display->shown = display->drawn;
	changes = min_int64(changes, draw_panel(display, now, now_ns));
	changes = min_int64(changes, idle_frame(display));

	if (changes == NEVER || display->clock.manual)
		event_del(display->timer);
	else
		timer_set(display->timer, frame_clock_deadline(&display->clock, changes));
	power_off_when_dark(display);
	display->progressed(display->context);
}

static void on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
	display_invalidate(context);
	advance(context);
}

bool display_start(struct display *display, struct event_base *base)
{
	scene_init(&display->scene);
	display->clock = (struct frame_clock){ .manual = display->config->manual_clock,
					       .start_ns = monotonic_ns() };
	display_set_look(display, display->config->phosphor);
	display->timer = evtimer_new(base, on_timer, display);
	return display->timer != NULL;
}

void display_stop(struct display *display)
{
	event_destroy(display->timer);
}

uint64_t display_invalidate(struct display *display)
{
	return ++display->issued;
}

uint64_t display_present(struct display *display)
{
	display->stats.presents++;
	if (display->present_waits_since_ns)
		display->stats.merged_presents++;
	else
		display->present_waits_since_ns = monotonic_ns();
	return display_invalidate(display);
}

uint64_t display_request_frame(struct display *display)
{
	display->slot_requested = true;
	return display_invalidate(display);
}

void display_flush(struct display *display)
{
	if (display->flushed != display->issued)
		advance(display);
}

bool display_has_shown(struct display *display, uint64_t ticket)
{
	if (ticket > display->shown && ticket <= display->drawn && output_is_settled(display))
		display->shown = display->drawn;
	return ticket <= display->shown;
}

bool display_is_visible(const struct display *display)
{
	return output_is_active(display);
}

void display_set_look(struct display *display, enum kn86_phosphor phosphor)
{
	const bool stays_off = display->powered_off;

	display->phosphor = phosphor;
	display->look++;
	forget_buffers(display);
	display->dark = display->powered_off = stays_off;
}

void display_set_blank(struct display *display, bool blank)
{
	if (!blank)
		display->last_activity = frame_clock_frame(&display->clock);
	if (blank == display->scene.blank)
		return;
	display->scene.blank = blank;
	display->dark = false;
	display_invalidate(display);
	/* Only a flip turns the panel on, so there must be one even if the picture is black. */
	if (display->powered_off)
		forget_buffers(display);
}

void display_output_settled(struct display *display)
{
	display->shown = display->drawn;
	if (display->drawn != display->issued)
		advance(display);
	power_off_when_dark(display);
	display->progressed(display->context);
}

void display_output_changed(struct display *display)
{
	forget_buffers(display);
	display_output_settled(display);
}
