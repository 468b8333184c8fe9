/* The buses section. */
#include <assert.h>
#include <stdio.h>

#include "base/duration.h"
#include "config/bus_type.h"

enum {
	BUSES_MAX = 64,
	TYPES_MAX = 16
};

static const struct bus_type *load_type(struct fields *fields)
{
	const char *names[TYPES_MAX] = {0};

	for (size_t i = 0; bus_types[i].name; i++) {
		assert(i < TYPES_MAX - 1);
		names[i] = bus_types[i].name;
	}
	return &bus_types[read_choice(fields_require(fields, "type"), names, 0, fields->error)];
}

static void load_bus(struct loader *loader, struct bus_config *bus, const cJSON *node)
{
	static const struct duration_rule gap = {1, 10 * SECOND, true};
	struct fields fields = fields_open(node, "a bus", loader->error);

	snprintf(bus->name, sizeof(bus->name), "%s", node->string);
	const struct bus_type *type = load_type(&fields);
	bus->type = type->port;
	if (loader->error->kind)
		return;
	type->read_keys(loader, bus, &fields);
	bus->gap = read_duration(fields_get(&fields, "gap"), gap, 0, loader->error);
	if (!fields_close(&fields))
		return;
	for (const struct bus_config *other = loader->config->buses; other < bus; other++)
		if (bus_config_same_wire(other, bus))
			refuse_key(loader->error, node, "the buses %s and %s are on the same %s",
				   other->name, bus->name, type->wire);
}

void load_buses(struct loader *loader, const cJSON *node)
{
	struct config *config = loader->config;
	size_t count = load_names(loader, node, BUSES_MAX);

	config->buses = config_own(config, xcalloc(count, sizeof(*config->buses)));
	for (const cJSON *bus = count ? node->child : NULL; bus; bus = bus->next)
		load_bus(loader, &config->buses[config->bus_count++], bus);
}
