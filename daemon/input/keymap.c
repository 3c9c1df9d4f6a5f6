#include "daemon/input/keymap.h"

#include <stdio.h>

/* libxkbcommon goes on without an option that it does not know, and only its log tells. */
#define UNKNOWN_OPTION "Unrecognized RMLVO option \""

enum {
	MAX_LAYOUTS = 4
};

static const struct keyboard_names plain = { .model = "pc105", .layout = "us" };

struct compiler {
	struct xkb_context *context;
	char unknown_option[KEYBOARD_NAME_SIZE]; /* of the latest keymap */
};

static void choose(char name[KEYBOARD_NAME_SIZE], const char *own, const char *fallback)
{
	snprintf(name, KEYBOARD_NAME_SIZE, "%s", *own ? own : fallback);
}

static void merge_names(struct keyboard_names *names, const struct keyboard_settings *settings,
			const struct keyboard_names *system)
{
	const struct keyboard_names *const own = &settings->own;
	const struct keyboard_names *const base = *system->layout ? system : &plain;

	*names = (struct keyboard_names){ 0 };
	choose(names->model, system->model, plain.model);
	choose(names->layout, own->layout, base->layout);
	choose(names->variant, own->variant,
	       *own->layout || settings->no_variant ? "" : base->variant);
	choose(names->options, own->options, settings->no_options ? "" : system->options);
}

PRINTF_LIKE(3, 0)
static void take_message(struct xkb_context *context, UNUSED enum xkb_log_level level,
			 const char *format, va_list arguments)
{
	struct compiler *const compiler = xkb_context_get_user_data(context);
	char message[KEYBOARD_NAME_SIZE];

	vsnprintf(message, sizeof(message), format, arguments);
	message[strcspn(message, "\n")] = '\0';
	log_debug("xkbcommon: %s", message);

	const char *option = strstr(message, UNKNOWN_OPTION);
	if (option && compiler) {
		option += strlen(UNKNOWN_OPTION);
		snprintf(compiler->unknown_option, sizeof(compiler->unknown_option), "%.*s",
			 (int)strcspn(option, "\""), option);
	}
}

static struct xkb_keymap *compile(struct compiler *compiler, const struct keyboard_names *names)
{
	const struct xkb_rule_names rules = { "evdev", names->model, names->layout, names->variant,
					      names->options };

	compiler->unknown_option[0] = '\0';
	return xkb_keymap_new_from_names(compiler->context, &rules, XKB_KEYMAP_COMPILE_NO_FLAGS);
}

static bool compiles(struct compiler *compiler, const struct keyboard_names *names)
{
	struct xkb_keymap *const keymap = compile(compiler, names);
	const bool good = keymap != NULL;

	xkb_keymap_unref(keymap);
	return good;
}

static void report_missing(enum log_level level, const char *source,
			   const struct keyboard_names *names, const char *advice)
{
	const bool varied = *names->variant;

	log_line(level, "%s: there is no layout \"%s\"%s%s%s: %s", source, names->layout,
		 varied ? " with the variant \"" : "", names->variant, varied ? "\"" : "", advice);
}

/* What only the system's file got wrong must not stop a daemon that ran before it had layouts. */
static struct xkb_keymap *compile_without_system(struct compiler *compiler,
						 const struct keyboard_settings *settings,
						 struct keyboard_names *names)
{
	struct keyboard_names system;

	merge_names(&system, &(struct keyboard_settings){ 0 }, &settings->system);
	if (compiles(compiler, &system))
		return NULL;
	report_missing(LEVEL_WARNING, "/etc/default/keyboard", &system, "ignoring that file");
	merge_names(names, settings, &plain);
	return compile(compiler, names);
}

static int count_names(const char *list)
{
	int count = *list != '\0';

	for (; *list; list++)
		count += *list == ',';
	return count;
}

/* libxkbcommon would drop those too many, unchecked. */
static bool check_counts(const struct keyboard_names *own, const char *layouts)
{
	if (count_names(own->layout) > MAX_LAYOUTS)
		log_error("keyboard_layout: too many: use at most %d", MAX_LAYOUTS);
	else if (count_names(own->variant) > count_names(layouts))
		log_error("keyboard_variant: too many: use one for each layout of \"%s\"", layouts);
	else
		return true;
	return false;
}

static bool find_keymap(struct compiler *compiler, struct xkb_keymap **keymap,
			const struct keyboard_settings *settings)
{
	const struct keyboard_names *const own = &settings->own;
	struct keyboard_names names;

	merge_names(&names, settings, &settings->system);
	if (!check_counts(own, names.layout))
		return false;
	*keymap = compile(compiler, &names);
	if (!*keymap && !compiles(compiler, &plain)) {
		log_warning("there are no keymap files, so keys type no text: install xkb-data");
		return true;
	}
	if (!*keymap && !(*keymap = compile_without_system(compiler, settings, &names))) {
		report_missing(LEVEL_ERROR, *own->layout ? "keyboard_layout" : "keyboard_variant",
			       &names, "xkeyboard-config(7) lists them");
		return false;
	}
	if (!*compiler->unknown_option)
		return true;
	if (!*own->options) {
		log_warning("/etc/default/keyboard: there is no option \"%s\": ignoring it",
			    compiler->unknown_option);
		return true;
	}
	log_error("keyboard_options: there is no option \"%s\": xkeyboard-config(7) lists them",
		  compiler->unknown_option);
	xkb_keymap_unref(*keymap);
	*keymap = NULL;
	return false;
}

bool keymap_load(struct xkb_keymap **keymap, const struct keyboard_settings *settings)
{
	struct compiler compiler = {
		.context = xkb_context_new(XKB_CONTEXT_NO_DEFAULT_INCLUDES |
					   XKB_CONTEXT_NO_ENVIRONMENT_NAMES),
	};

	*keymap = NULL;
	if (!compiler.context) {
		log_error("no memory for the keyboard layout");
		return false;
	}
	xkb_context_set_user_data(compiler.context, &compiler);
	xkb_context_set_log_fn(compiler.context, take_message);
	xkb_context_set_log_level(compiler.context, XKB_LOG_LEVEL_ERROR);
	xkb_context_include_path_append_default(compiler.context);

	const bool good = find_keymap(&compiler, keymap, settings);
	/* The keymap keeps the context. */
	xkb_context_set_user_data(compiler.context, NULL);
	xkb_context_unref(compiler.context);
	return good;
}
