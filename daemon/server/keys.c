#include "daemon/server/keys.h"

#include "daemon/server/handlers.h"

static bool key_set_has(const struct key_set *set, int key)
{
	return set->bits[key / 8] >> key % 8 & 1;
}

static void key_set_put(struct key_set *set, int key, bool present)
{
	set->bits[key / 8] = (uint8_t)((set->bits[key / 8] & ~(1 << key % 8)) | present << key % 8);
}

static void deliver(struct client *client, int key, enum kn86_key_state state)
{
	key_set_put(&client->held_keys, key, state != KN86_KEY_UP);
	if (state != KN86_KEY_REPEAT || !client->socket_is_full)
		client_send(client,
			    &(struct message){ .type = EVENT_KEY, .key = key, .choice = state });
}

static bool holds(const struct client *client, int key)
{
	return client && key_set_has(&client->held_keys, key);
}

static bool reserves(const struct client *client, int key)
{
	return client && key_set_has(&client->reserved_keys, key);
}

/* A repeat or a release goes only where the press went. */
static bool offer(struct client *client, int key, enum kn86_key_state state)
{
	if (!client || (state != KN86_KEY_DOWN && !holds(client, key)))
		return false;
	deliver(client, key, state);
	return true;
}

void keys_route(struct server *server, int key, enum kn86_key_state state,
		const struct client *source)
{
	const bool was_blank = server->display->scene.blank;
	const bool passed_on = reserves(source, key);
	struct client *control;
	bool taken = false;

	/* The key that blanked the deck must not wake it by coming up. */
	if (state == KN86_KEY_DOWN || !was_blank)
		display_set_blank(server->display, false);
	if (state == KN86_KEY_DOWN && was_blank)
		return;

	TAILQ_FOREACH(control, &server->clients[KN86_ROLE_FIRMWARE], link)
		if (!passed_on && reserves(control, key))
			taken |= offer(control, key, state);
	if (!taken)
		offer(server->focused, key, state);
}

void keys_release_all(struct client *client)
{
	for (int key = 0; key <= KEY_MAX; key++)
		offer(client, key, KN86_KEY_UP);
}

bool handle_key(struct client *client, const struct message *command,
		UNUSED struct refusal *refusal)
{
	const bool tap = command->choice == KN86_KEY_TAP;

	if (tap)
		keys_route(client->server, command->key, KN86_KEY_DOWN, client);
	keys_route(client->server, command->key, tap ? KN86_KEY_UP : command->choice, client);
	return true;
}

bool handle_key_reserve(struct client *client, const struct message *command,
			UNUSED struct refusal *refusal)
{
	if (!command->on)
		offer(client, command->key, KN86_KEY_UP);
	key_set_put(&client->reserved_keys, command->key, command->on);
	return true;
}
