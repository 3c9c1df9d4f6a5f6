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

static struct client *reserver_of(const struct server *server, int key)
{
	struct client *control;

	TAILQ_FOREACH(control, &server->clients[KN86_ROLE_FIRMWARE], link)
		if (key_set_has(&control->reserved_keys, key))
			return control;
	return NULL;
}

void keys_route(struct server *server, int key, enum kn86_key_state state,
		const struct client *source)
{
	const bool was_blank = server->display->scene.blank;
	struct client *reserver = reserver_of(server, key);

	if (reserver == source)
		reserver = NULL;
	/* The key that blanked the deck must not wake it by coming up. */
	if (state == KN86_KEY_DOWN || !was_blank)
		display_set_blank(server->display, false);

	struct client *target = NULL;
	if (state == KN86_KEY_DOWN)
		target = was_blank ? NULL : reserver ? reserver : server->focused;
	else if (holds(reserver, key))
		target = reserver;
	else if (holds(server->focused, key))
		target = server->focused;
	if (target)
		deliver(target, key, state);
}

void keys_release_all(struct client *client)
{
	for (int key = 0; key <= KEY_MAX; key++)
		if (holds(client, key))
			deliver(client, key, KN86_KEY_UP);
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
	struct client *before = reserver_of(client->server, command->key);

	if (!command->on && before != client)
		return true;
	/* A key has one reserver: the latest. */
	if (before && (before != client || !command->on)) {
		key_set_put(&before->reserved_keys, command->key, false);
		if (holds(before, command->key))
			deliver(before, command->key, KN86_KEY_UP);
	}
	key_set_put(&client->reserved_keys, command->key, command->on);
	return true;
}
