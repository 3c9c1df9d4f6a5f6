/* The commands that ask one question. Each builds JSON, and prints either that or plain text. */
#include <jansson.h>

#include "client/kn86ctl/commands.h"
#include "client/kn86ctl/session.h"
#include "client/kn86ctl/text-view.h"

enum {
	THOUSAND = 1000,
	REAL_DIGITS = 15, /* so that thousandths print as they came */
	INDENT = 2,
};

static json_t *json_printable(struct span text)
{
	char printable[2 * PROBLEM_SIZE];

	return json_string(utf8_printable(text, printable, sizeof(printable)));
}

/* Ends the session and prints the answer, which is NULL if memory ran out. */
static int finish(struct session *session, const struct options *options, json_t *answer,
		  void (*print_plain)(json_t *answer))
{
	int status = session_close(session);

	if (status == STATUS_DONE && !answer) {
		status = report_no_memory();
	} else if (status == STATUS_DONE && options->json) {
		json_dumpf(answer, stdout, JSON_INDENT(INDENT) | JSON_REAL_PRECISION(REAL_DIGITS));
		putchar('\n');
	} else if (status == STATUS_DONE) {
		print_plain(answer);
	}
	json_decref(answer);
	return status;
}

static void ask(struct session *session, const struct options *options, enum message_type question)
{
	session_open_control(session, options->runtime_dir);
	session_ask(session, &(struct message){ .type = question });
}

static json_t *property_value(const struct message *event)
{
	switch (event->choice) {
	case PROPERTY_BOOLEAN:
		return json_boolean(event->number);
	case PROPERTY_INTEGER:
		return json_integer(event->number);
	case PROPERTY_THOUSANDTHS:
		return json_real((double)event->number / THOUSAND);
	case PROPERTY_TEXT:
		return json_printable(event->text);
	default:
		return json_null();
	}
}

/* A dotted name is a path through objects. */
static bool add_nested(json_t *object, char *name, json_t *value)
{
	for (char *dot; (dot = strchr(name, '.')); name = dot + 1) {
		*dot = '\0';
		if (!json_is_object(json_object_get(object, name)))
			json_object_set_new(object, name, json_object());
		object = json_object_get(object, name);
	}
	return json_object_set_new(object, name, value) == 0;
}

static void print_properties(json_t *properties)
{
	const char *name;
	json_t *value;
	int width = 0;

	json_object_foreach(properties, name, value)
		width = max_int(width, (int)strlen(name));
	json_object_foreach(properties, name, value) {
		printf("%-*s  ", width, name);
		if (json_is_string(value))
			fputs(json_string_value(value), stdout);
		else if (json_is_boolean(value))
			fputs(json_is_true(value) ? "yes" : "no", stdout);
		else if (json_is_null(value))
			putchar('-');
		else
			json_dumpf(value, stdout,
				   JSON_ENCODE_ANY | JSON_REAL_PRECISION(REAL_DIGITS));
		putchar('\n');
	}
}

/* Drops the answer if a part of it could not be added. */
static json_t *kept_if(bool added, json_t *answer)
{
	if (added)
		return answer;
	json_decref(answer);
	return NULL;
}

static int run_properties(const struct options *options, enum message_type question)
{
	json_t *answer = json_object();
	struct session session;
	struct message event;

	ask(&session, options, question);
	while (session_answer(&session, &event)) {
		char name[PROBLEM_SIZE];

		if (event.type != EVENT_PROPERTY)
			continue;
		utf8_printable(event.name, name, sizeof(name));

		json_t *const value = property_value(&event);
		answer = kept_if(options->json ? add_nested(answer, name, value)
					       : json_object_set_new(answer, name, value) == 0,
				 answer);
	}
	return finish(&session, options, answer, print_properties);
}

int status_run(const struct options *options)
{
	return run_properties(options, COMMAND_GET_STATUS);
}

int stats_run(const struct options *options)
{
	return run_properties(options, COMMAND_GET_STATS);
}

static void print_clients(json_t *clients)
{
	printf("%6s  %-9s  %-7s  %7s  %6s  %7s  NAME\n", "ID", "ROLE", "FOCUSED", "PID", "UID",
	       "REFUSED");
	for (size_t i = 0; i < json_array_size(clients); i++) {
		const json_t *const client = json_array_get(clients, i);

		printf("%6lld  %-9s  %-7s  %7lld  %6lld  %7lld  %s\n",
		       json_integer_value(json_object_get(client, "id")),
		       json_string_value(json_object_get(client, "role")),
		       json_is_true(json_object_get(client, "focused")) ? "yes" : "no",
		       json_integer_value(json_object_get(client, "pid")),
		       json_integer_value(json_object_get(client, "uid")),
		       json_integer_value(json_object_get(client, "refused")),
		       json_string_value(json_object_get(client, "name")));
	}
}

static json_t *client_object(const struct message *event)
{
	const char *const role = keyword_name(role_words, event->role);

	return json_pack("{sI so sI sI ss sb sI}", "id", (json_int_t)event->id, "name",
			 json_printable(event->name), "pid", (json_int_t)event->pid, "uid",
			 (json_int_t)event->uid, "role", role ? role : "unknown", "focused",
			 event->on, "refused", (json_int_t)event->number);
}

int clients_run(const struct options *options)
{
	json_t *answer = json_array();
	struct session session;
	struct message event;

	ask(&session, options, COMMAND_GET_CLIENTS);
	while (session_answer(&session, &event))
		if (event.type == EVENT_CLIENT)
			answer = kept_if(json_array_append_new(answer, client_object(&event)) == 0,
					 answer);
	return finish(&session, options, answer, print_clients);
}

static json_t *row_array(const struct text_row *rows, size_t count)
{
	json_t *array = json_array();

	for (size_t i = 0; i < count; i++)
		array = kept_if(json_array_append_new(array, json_string(rows[i].text)) == 0,
				array);
	return array;
}

static void print_rows(const json_t *rows)
{
	for (size_t i = 0; i < json_array_size(rows); i++)
		puts(json_string_value(json_array_get(rows, i)));
}

static void print_dump(json_t *dump)
{
	print_rows(json_object_get(dump, "rows"));
	putchar('\n');
	print_rows(json_object_get(dump, "oled"));
}

int dump_run(const struct options *options)
{
	struct text_view view = { 0 };
	struct session session;
	struct message event;

	ask(&session, options, COMMAND_GET_TEXT);
	while (session_answer(&session, &event))
		text_view_apply(&view, &event);
	return finish(&session, options,
		      json_pack("{so so}", "rows", row_array(view.primary, KN86_ROWS), "oled",
				row_array(view.oled, KN86_OLED_ROWS)),
		      print_dump);
}
