/* Each is given a command that dispatch has allowed. One that refuses has changed nothing. */
#ifndef KN86_HANDLERS_H
#define KN86_HANDLERS_H

#include "daemon/server/client.h"

typedef bool command_handler(struct client *client, const struct message *command,
			     struct refusal *refusal);

/* drawing.c */
command_handler handle_drawing, handle_present, handle_sync, handle_request_frame, handle_tick;
/* voice.c */
command_handler handle_cipher_emit, handle_oled_context, handle_oled_cover, handle_sound;
/* control.c */
command_handler handle_bars, handle_phosphor, handle_blanking, handle_hand_over, handle_focus,
	handle_kick;
/* keys.c */
command_handler handle_key, handle_key_reserve;
/* inspect.c */
command_handler handle_get_status, handle_get_stats, handle_get_clients, handle_get_text,
	handle_watch_cartridges;
/* view.c */
command_handler handle_get_pixels, handle_request_view;
/* traffic.c */
command_handler handle_monitor, handle_record;

/* The cartridge with this id, or NULL and a refusal. */
struct client *find_cartridge(const struct server *server, uint32_t id, struct refusal *refusal);

#endif
