#include "display/command.h"

#include <assert.h>

#include "content/parameters.h"
#include "content/payload.h"

enum {
	COMMANDS_MAX = 32
};

enum {
	RESUME,
	TEST_PATTERN,
	IDENTIFY
};

const struct command_type common_commands[] = {
	[RESUME] = {"resume", "Show the pages again"},
	[TEST_PATTERN] = {"test_pattern",
			  "For 10 s, show a pattern that reveals order and orientation",
			  .effect = COMMAND_TAKES_OVER},
	[IDENTIFY] = {"identify", "For 10 s, show each module's address, or the display's name",
		      .effect = COMMAND_TAKES_OVER},
	{0},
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

static const struct command_type *read_name(const struct model *model, struct fields *fields)
{
	const struct command_type *commands[COMMANDS_MAX];
	const char *names[COMMANDS_MAX] = {0};
	const struct command_type *tables[] = {model->commands, common_commands};
	size_t count = 0;

	for (size_t i = 0; i < COUNT(tables); i++) {
		for (const struct command_type *row = tables[i]; row && row->name; row++) {
			assert(count < COMMANDS_MAX - 1);
			commands[count] = row;
			names[count++] = row->name;
		}
	}
	int index = read_choice(fields_require(fields, "command"), names, -1, fields->error);
	return index < 0 ? NULL : commands[index];
}

/* Some arguments are valid alone but not together, which only the encoder can tell. */
static bool check_arguments(const struct command *command, struct error *error)
{
	uint8_t bytes[MODULE_BYTES];
	struct frame frame = {bytes, .room = sizeof(bytes)};
	const char *objection =
		command->type->encode ? command->type->encode(command, &frame) : NULL;

	return !objection || refuse(error, ERROR_INVALID, "%s", objection);
}

static bool obey(struct display *display, const struct command *command, int module,
		 struct instant at, struct error *error)
{
	const struct command_type *type = command->type;
	const char *fault = display_fault(display);
	struct self_test test = {.module = module, .began = at.now};

	if (fault)
		return refuse(error, ERROR_UNAVAILABLE, "the display is offline: %s", fault);
	display_update(display, at, LANE_CHANGE, false);
	if (type->encode)
		return queue_has_room(&display->bus->queue, error) &&
		       view_command(&display->view, command, module, at.now, error);
	if (type == &common_commands[IDENTIFY])
		snprintf(test.name, sizeof(test.name), "%s", display->config->name);
	if (type == &common_commands[RESUME])
		view_resume(&display->view);
	else
		view_self_test(&display->view, type->name, &test);
	return true;
}

bool display_command(struct display *display, const char *payload, struct error *error)
{
	const struct settings *settings = &display->config->settings;
	struct instant at = instant_now();
	AUTO_JSON cJSON *object = parse(payload, error);
	struct fields fields = fields_open(object, "a command", error);
	struct value arguments[PARAMETERS_MAX] = {0};
	struct command command = {object ? read_name(settings->model, &fields) : NULL, arguments,
				  settings};

	if (!command.type)
		return false;
	parameters_read(command.type->arguments, &fields, arguments);

	int module = fields_integer(&fields, "module", 0, settings->modules - 1, EVERY_MODULE);
	if (!fields_close(&fields) || !check_arguments(&command, error) ||
	    !obey(display, &command, module, at, error))
		return false;
	display_update(display, at, LANE_CHANGE, true);
	return true;
}
