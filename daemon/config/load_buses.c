/* The buses section. */
#include <stdio.h>
#include <string.h>

#include "base/duration.h"
#include "config/sections.h"

enum {
	BUSES_MAX = 64,
	DEFAULT_BAUD = 9600
};

static void set_device(struct loader *loader, struct bus_config *bus, const cJSON *node,
		       const char *device)
{
	if (device && snprintf(bus->device, sizeof(bus->device), "%s", device) >= DEVICE_SIZE)
		refuse_value(loader->error, node, "%s is longer than %d bytes", node->string,
			     DEVICE_SIZE - 1);
}

static void load_line(struct loader *loader, struct bus_config *bus, const cJSON *node, int line)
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
	for (int other = 0; other < line; other++)
		if (strcmp(bus->lines[other], bus->lines[line]) == 0)
			refuse_value(loader->error, node, "%s and %s are the same line",
				     gpio_line_names[other], gpio_line_names[line]);
}

static void load_gpio(struct loader *loader, struct bus_config *bus, struct fields *fields)
{
	const cJSON *chip = fields_require(fields, "chip"), *invert = fields_get(fields, "invert");
	const char *label = load_text(loader, chip);
	bool all = false;

	set_device(loader, bus, chip,
		   label && strchr(label, '/') ? load_path(loader, chip, loader->folder) : label);
	bool is_switch = parse_boolean(json_text(invert), &all);
	for (int line = 0; line < LINE_COUNT; line++) {
		load_line(loader, bus, fields_require(fields, gpio_line_names[line]), line);
		bus->inverted[line] = all;
	}
	for (const cJSON *item = is_switch ? NULL : items_first(invert); item;
	     item = items_next(invert, item))
		bus->inverted[read_choice(item, gpio_line_names, 0, loader->error)] = true;
}

static void load_port(struct loader *loader, struct bus_config *bus, struct fields *fields)
{
	if (bus->type == PORT_SERIAL || bus->type == PORT_I2C) {
		const cJSON *device = fields_require(fields, "device");

		set_device(loader, bus, device, load_path(loader, device, loader->folder));
	} else if (bus->type == PORT_TCP) {
		const cJSON *host = fields_require(fields, "host");

		set_device(loader, bus, host, load_host(loader, host));
		bus->tcp_port = (int)read_integer(fields_require(fields, "port"), 1, UINT16_MAX, 0,
						  loader->error);
	} else if (bus->type == PORT_GPIO) {
		load_gpio(loader, bus, fields);
	}
	if (bus->type != PORT_I2C && bus->type != PORT_GPIO)
		bus->baud = fields_integer(fields, "baud", 300, 4000000, DEFAULT_BAUD);
}

static void load_bus(struct loader *loader, struct bus_config *bus, const cJSON *node)
{
	static const struct duration_rule gap = {1, 10 * SECOND, true};
	struct fields fields = fields_open(node, "a bus", loader->error);

	snprintf(bus->name, sizeof(bus->name), "%s", node->string);
	bus->type = read_choice(fields_require(&fields, "type"), port_type_names, PORT_VIRTUAL,
				loader->error);
	load_port(loader, bus, &fields);
	bus->gap = read_duration(fields_get(&fields, "gap"), gap, 0, loader->error);
	if (!fields_close(&fields))
		return;
	for (const struct bus_config *other = loader->config->buses; other < bus; other++)
		if (bus_config_same_wire(other, bus))
			refuse_key(loader->error, node, "the buses %s and %s are on the same %s",
				   other->name, bus->name,
				   bus->type == PORT_GPIO ? "line" : "device");
}

void load_buses(struct loader *loader, const cJSON *node)
{
	struct config *config = loader->config;
	size_t count = load_names(loader, node, BUSES_MAX);

	config->buses = config_own(config, xcalloc(count, sizeof(*config->buses)));
	for (const cJSON *bus = count ? node->child : NULL; bus; bus = bus->next)
		load_bus(loader, &config->buses[config->bus_count++], bus);
}
