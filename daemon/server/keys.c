#include "daemon/server/keys.h"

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
	if (state != KN86_KEY_REPEAT || !client->connection.socket_is_full)
		client_send(client,
			    &(struct message){ .type = EVENT_KEY, .key = key, .choice = state });
}

static bool holds(const struct client *client, int key)
{
	return client && key_set_has(&client->held_keys, key);
}

static bool reserves(const struct client *client, int key)
{
	return client && key_set_has(&client->control->reserved_keys, key);
}

/* A repeat or a release goes only where the press went. */
static bool offer(struct client *client, int key, enum kn86_key_state state)
{
	if (!client || (state != KN86_KEY_DOWN && !holds(client, key)))
		return false;
	deliver(client, key, state);
	return true;
}

void keys_route(struct keys *keys, int key, enum kn86_key_state state, const struct client *source)
{
	const bool passed_on = reserves(source, key);
	struct client *client;
	bool taken = false;

	FOR_EACH_CONTROL(client, keys->clients)
		if (!passed_on && reserves(client, key))
			taken |= offer(client, key, state);
	if (!taken)
		offer(keys->holder, key, state);
}

void keys_give(struct keys *keys, struct client *holder)
{
	for (int key = 0; key <= KEY_MAX; key++)
		offer(keys->holder, key, KN86_KEY_UP);
	keys->holder = holder;
}

void keys_reserve(struct client *client, int key, bool reserved)
{
	if (!reserved)
		offer(client, key, KN86_KEY_UP);
	key_set_put(&client->control->reserved_keys, key, reserved);
}
