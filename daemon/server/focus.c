#include "daemon/server/focus.h"

#include "daemon/base/timer.h"

/* Others can move the focus without end, so one that is not reading hears only the latest. */
void focus_tell(const struct focus *focus, struct client *client)
{
	struct cartridge *cartridge = client->cartridge;

	cartridge->focus_is_untold = client->connection.socket_is_full;
	if (!cartridge->focus_is_untold)
		client_send(client, &(struct message){ .type = EVENT_FOCUS,
						       .on = client == focus->focused,
						       .rank = cartridge->surface->rank });
}

void focus_settle(struct focus *focus)
{
	struct client *before = focus->focused;

	scene_refocus(focus->scene, frame_clock_frame(focus->clock));

	const struct surface *surface = focus->scene->focused;
	if (before ? before->cartridge->surface == surface : !surface)
		return;
	focus->focused = surface ? clients_find(focus->clients, surface->id) : NULL;
	pacer_invalidate(focus->pacer);
	keys_give(focus->keys, focus->focused);

	if (before) {
		if (before->cartridge->has_played)
			coproc_silence(focus->coproc);
		before->cartridge->has_played = false;
		focus_tell(focus, before);
	}
	if (focus->focused)
		focus_tell(focus, focus->focused);
}

/* Ranks are times, so they hold across a restart. A claim can only lower one's own. */
static int64_t first_rank(struct focus *focus, int64_t claimed)
{
	const int64_t now = monotonic_ns();

	if (claimed > 0 && claimed < now)
		return claimed;
	focus->last_rank = now > focus->last_rank ? now : focus->last_rank + 1;
	return focus->last_rank;
}

void focus_rank(struct focus *focus, struct client *client)
{
	const struct client *before = focus->focused;

	scene_rank(focus->scene, client->cartridge->surface,
		   first_rank(focus, client->cartridge->claimed_rank),
		   frame_clock_frame(focus->clock));
	focus_settle(focus);
	if (focus->focused == before)
		focus_tell(focus, client);
}

bool focus_pin(struct focus *focus, uint32_t id, struct refusal *refusal)
{
	const struct client *chosen = NULL;

	if (id != KN86_FOCUS_AUTO &&
	    !(chosen = clients_find_cartridge(focus->clients, id, refusal)))
		return false;
	focus->scene->pinned = chosen ? chosen->cartridge->surface : NULL;
	focus_settle(focus);
	return true;
}
