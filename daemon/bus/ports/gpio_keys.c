#include "bus/ports/gpio_keys.h"

#include <stdio.h>
#include <string.h>

static const char *const line_keys[] = {[LINE_ENABLE] = "enable",
					[LINE_CLOCK] = "clock",
					[LINE_DATA] = "data",
					[LINE_COUNT] = NULL};

static void read_line(struct loader *loader, struct bus_config *bus, const cJSON *node,
		      enum gpio_line line)
{
	const char *name = load_text(loader, node);
	long long offset;

	if (!name)
		return;
	if (parse_integer(name, &offset))
		snprintf(bus->lines[line], NAME_SIZE, "%lld",
			 read_integer(node, 0, UINT16_MAX, 0, loader->error));
	else if (snprintf(bus->lines[line], NAME_SIZE, "%s", name) >= NAME_SIZE)
		refuse_value(loader->error, node, "a line's name is at most %d bytes",
			     NAME_MAX_LENGTH);
	for (enum gpio_line other = 0; other < LINE_COUNT; other++)
		if (other != line && strcmp(bus->lines[other], bus->lines[line]) == 0)
			refuse_value(loader->error, node, "%s and %s are the same line",
				     line_keys[other], line_keys[line]);
}

static void read_invert(struct bus_config *bus, const cJSON *invert, struct error *error)
{
	bool all = false, is_switch = parse_boolean(json_text(invert), &all);

	for (int line = 0; line < LINE_COUNT; line++)
		bus->inverted[line] = all;
	for (const cJSON *item = is_switch ? NULL : items_first(invert); item;
	     item = items_next(invert, item))
		bus->inverted[read_choice(item, line_keys, 0, error)] = true;
}

void gpio_read_keys(struct loader *loader, struct bus_config *bus, struct fields *fields)
{
	const cJSON *chip = fields_require(fields, "chip"), *invert = fields_get(fields, "invert");
	const char *label = load_text(loader, chip);

	bus_config_set_device(bus, chip,
			      label && strchr(label, '/') ? load_path(loader, chip, loader->folder)
							  : label,
			      loader->error);
	read_line(loader, bus, fields_get(fields, line_keys[LINE_ENABLE]), LINE_ENABLE);
	read_line(loader, bus, fields_require(fields, line_keys[LINE_CLOCK]), LINE_CLOCK);
	read_line(loader, bus, fields_require(fields, line_keys[LINE_DATA]), LINE_DATA);
	read_invert(bus, invert, loader->error);
}

void gpio_check_model(const struct placement *place)
{
	const struct bus_config *bus = place->bus;
	const char *model = place->model->name;
	bool two_wire = gpio_waveform(bus) == WAVEFORM_TWO_WIRE;

	if (place->model->waveform != gpio_waveform(bus) && two_wire)
		refuse_key(place->error, place->bus_node,
			   "%s (display %s) needs the lines enable, clock and data; add enable to "
			   "the bus %s",
			   model, place->display, bus->name);
	else if (place->model->waveform != gpio_waveform(bus))
		refuse_key(place->error, cJSON_GetObjectItem(place->bus_node, "enable"),
			   "%s (display %s) has only the lines clock and data; remove enable from "
			   "the bus %s",
			   model, place->display, bus->name);
	else if (two_wire && memchr(bus->inverted, true, sizeof(bus->inverted)))
		refuse_key(
			place->error, cJSON_GetObjectItem(place->bus_node, "invert"),
			"%s (display %s) answers on its lines, so they cannot be inverted; use a "
			"level shifter that works in both directions",
			model, place->display);
}

bool gpio_share_a_line(const struct bus_config *a, const struct bus_config *b)
{
	for (int i = 0; i < LINE_COUNT; i++)
		for (int j = 0; j < LINE_COUNT; j++)
			if (*a->lines[i] && strcmp(a->lines[i], b->lines[j]) == 0)
				return bus_config_same_device(a, b);
	return false;
}
