/* Which commands a script has, and which of their fields it may leave out. */
#include "client/script/script.h"

const struct message_spec *script_spec(unsigned type)
{
	static const struct message_spec sleep = {
		.name = "sleep",
		.fields = { { "MS", FIELD_U32, .offset = offsetof(struct message, count) } },
	};
	static const struct message_spec sprite_load = {
		.name = "sprite-load",
		.fields = { { "ID", FIELD_U8, .offset = offsetof(struct message, sprite) },
			    { "FILE", FIELD_TEXT, .offset = offsetof(struct message, text) } },
	};
	const struct message_spec *const spec = message_spec(type);

	if (spec)
		return spec->flags & MESSAGE_IN_SCRIPTS ? spec : NULL;
	return type == SCRIPT_SLEEP ? &sleep : type == SCRIPT_SPRITE_LOAD ? &sprite_load : NULL;
}

bool script_may_leave_out(const struct field *field, const struct message *command)
{
	if (command->type == COMMAND_STATUS_SET_TIMER && command->choice == KN86_TIMER_DOWN)
		return false;
	/* No word can spell the bits of an empty picture. */
	return field->optional || (field->kind == FIELD_BYTES && message_sizes_agree(command));
}
