#include "display/command.h"

#include <assert.h>

#include "content/parameters.h"
#include "content/payload.h"

enum {
	COMMANDS_MAX = 32
};

const struct command common_commands[] = {
	{"resume", "Show the pages again"},
	{"test_pattern", "For 10 s, show a pattern that reveals order and orientation",
	 .takes_over = true},
	{"identify", "For 10 s, show each module's address, or the display's name",
	 .takes_over = true},
	{0},
};

/* In the order of common_commands. */
static const enum takeover common_takeovers[] = {TAKEOVER_NONE, TAKEOVER_TEST_PATTERN,
						 TAKEOVER_IDENTIFY};

struct invocation {
	const struct command *command;
	struct value arguments[PARAMETERS_MAX];
	int module;
};

/* A command without arguments may be given by its name alone. */
static cJSON *parse(const char *payload, struct error *error)
{
	if (payload_is_json(payload))
		return json_parse(payload, JSON_STRICT, error);

	AUTO_FREE char *plain = payload_plain(payload);
	AUTO_FREE char *name = text_trim(plain);
	if (!text_is_name(name)) {
		refuse(error, ERROR_MALFORMED,
		       "a command is JSON, such as {\"command\": \"identify\"}");
		return NULL;
	}
	cJSON *object = cJSON_CreateObject();
	cJSON_AddStringToObject(object, "command", name);
	return object;
}

static const struct command *read_name(const struct model *model, struct fields *fields)
{
	const struct command *commands[COMMANDS_MAX];
	const char *names[COMMANDS_MAX] = {0};
	const struct command *tables[] = {model->commands, common_commands};
	size_t count = 0;

	for (size_t i = 0; i < COUNT(tables); i++) {
		for (const struct command *row = tables[i]; row->name; row++) {
			assert(count < COMMANDS_MAX - 1);
			commands[count] = row;
			names[count++] = row->name;
		}
	}
	int index = read_choice(fields_require(fields, "command"), names, -1, fields->error);
	return index < 0 ? NULL : commands[index];
}

static bool read_invocation(struct invocation *invocation, const struct panel_config *panel,
			    const char *payload, struct error *error)
{
	AUTO_JSON cJSON *object = parse(payload, error);
	struct fields fields = fields_open(object, "a command", error);

	invocation->command = object ? read_name(panel->settings.model, &fields) : NULL;
	if (!invocation->command)
		return false;
	parameters_read(invocation->command->arguments, &fields, invocation->arguments);
	invocation->module = fields_integer(&fields, "module", 0, panel->modules - 1, EVERY_MODULE);
	return fields_close(&fields);
}

static bool check_online(const struct display *display, struct error *error)
{
	const char *fault = display_fault(display);

	return !fault || refuse(error, ERROR_UNAVAILABLE, "the display is offline: %s", fault);
}

static bool send_to_modules(struct display *display, const struct invocation *invocation,
			    struct error *error)
{
	const struct panel_config *panel = &display->config->panel;
	int first = invocation->module == EVERY_MODULE ? 0 : invocation->module;
	int count = invocation->module == EVERY_MODULE ? panel->modules : 1;
	AUTO_FREE struct frame *frames = xcalloc(count, sizeof(*frames));

	for (int i = 0; i < count; i++) {
		struct call call = {&panel->settings, invocation->command,
				    panel->addresses[first + i], invocation->arguments};
		const char *objection = invocation->command->encode(&call, &frames[i]);

		if (objection)
			return refuse(error, ERROR_INVALID, "%s", objection);
	}
	if (!check_online(display, error))
		return false;
	if (invocation->command->takes_over)
		display_prepare_to_freeze(display);
	return queue_order(display->panel, first, count, frames, invocation->command->takes_over,
			   error);
}

static bool start_common(struct display *display, const struct invocation *invocation,
			 struct error *error)
{
	if (!check_online(display, error))
		return false;
	/* The other modules stand still meanwhile. An order without frames gets the mark to them.
	 */
	if (invocation->command->takes_over && invocation->module != EVERY_MODULE &&
	    display_prepare_to_freeze(display))
		return queue_order(display->panel, 0, 0, &(struct frame){0}, false, error);
	return true;
}

bool display_command(struct display *display, const char *payload, struct error *error)
{
	struct instant at = instant_now();
	struct invocation invocation = {0};

	if (!read_invocation(&invocation, &display->config->panel, payload, error))
		return false;
	const struct command *command = invocation.command;
	if (!(command->encode ? send_to_modules : start_common)(display, &invocation, error))
		return false;
	if (command->takes_over || !command->encode)
		display_take_over(display,
				  command->encode ? TAKEOVER_DEVICE
						  : common_takeovers[command - common_commands],
				  command->takes_over ? command->name : NULL, invocation.module,
				  at.now);
	display_update(display, at, LANE_CHANGE, true);
	return true;
}
