#include "api/catalogue.h"

#include "api/describe.h"
#include "config/bus_type.h"
#include "display/command.h"

static const char *const type_names[] = {
	[PARAMETER_INTEGER] = "integer", [PARAMETER_BOOLEAN] = "boolean",
	[PARAMETER_CHOICE] = "choice",	 [PARAMETER_TEXT] = "text",
	[PARAMETER_LIST] = "list",	 [PARAMETER_ORDER] = "order",
	[PARAMETER_BITMAP] = "bitmap",	 [PARAMETER_GLYPHS] = "glyphs",
};

static void add_parameter(cJSON *object, const struct parameter *parameter)
{
	json_add_text(object, "name", parameter->name);
	json_add_text(object, "type", type_names[parameter->type]);
	json_add_text(object, "help", parameter->help);
	json_add_boolean(object, "required", !parameter->optional);
	if (parameter->max) {
		json_add_integer(object, "min", parameter->min);
		json_add_integer(object, "max", parameter->max);
	}
	if (parameter->max_length) {
		json_add_integer(object, "min_length", parameter->min_length);
		json_add_integer(object, "max_length", parameter->max_length);
	}
	if (parameter->alphabet)
		json_add_text(object, "alphabet", parameter->alphabet);
	if (parameter->choices) {
		cJSON *choices = json_add_array(object, "choices");

		for (const char *const *choice = parameter->choices; *choice; choice++)
			json_push_text(choices, *choice);
	}
}

static void add_parameters(cJSON *object, const char *key, const struct parameter *table)
{
	cJSON *list = cJSON_AddArrayToObject(object, key);

	for (; table && table->name; table++)
		add_parameter(json_push_object(list), table);
}

static void add_commands(cJSON *list, const struct command_type *table)
{
	for (; table && table->name; table++) {
		cJSON *command = json_push_object(list);

		json_add_text(command, "name", table->name);
		json_add_text(command, "help", table->help);
		json_add_boolean(command, "takes_over", table->effect == COMMAND_TAKES_OVER);
		add_parameters(command, "arguments", table->arguments);
	}
}

static void add_wiring(cJSON *object, const struct model *model)
{
	cJSON *ports = json_add_array(object, "ports");
	cJSON *rates = json_add_array(object, "rates");

	for (const struct bus_type *type = bus_types; type->name; type++)
		if (bus_type_serves(type, model))
			json_push_text(ports, type->name);
	for (const struct rate *rate = model->rates; rate->baud; rate++) {
		cJSON *item = json_push_object(rates);

		json_add_integer(item, "baud", rate->baud);
		json_add_integer(item, "gap_us", rate->gap_us);
	}
	if (model->addressing) {
		cJSON *address = json_add_object(object, "address");

		json_add_text(address, "key", model->addressing->key);
		json_add_integer(address, "min", model->addressing->min);
		json_add_integer(address, "max", model->addressing->max);
		json_add_integer(address, "default", model->addressing->fallback);
	}
}

static void add_boards(cJSON *object, const struct board *board)
{
	cJSON *list = json_add_array(object, "boards");

	for (; board->name; board++) {
		cJSON *item = json_push_object(list);
		json_add_text(item, "name", board->name);
		cJSON_AddItemToObject(item, "geometry", describe_geometry(&board->geometry));
	}
}

static void add_model(cJSON *object, const struct model *model)
{
	json_add_text(object, "name", model->name);
	json_add_text(object, "title", model->title);

	cJSON_AddItemToObject(object, "geometry", describe_geometry(&model->boards->geometry));
	add_boards(object, model->boards);
	json_add_integer(object, "brightness_levels", model->dimming_levels + 1);
	add_wiring(object, model);
	add_parameters(object, "options", model->options);
	cJSON *commands = json_add_array(object, "commands");
	add_commands(commands, model->commands);
	add_commands(commands, common_commands);
}

cJSON *catalogue_describe(void)
{
	cJSON *list = cJSON_CreateArray();

	for (const struct model *const *model = models; *model; model++)
		add_model(json_push_object(list), *model);
	return list;
}
