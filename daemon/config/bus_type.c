#include "config/bus_type.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

const struct bus_type *bus_type_of(const struct bus_config *bus)
{
	const struct bus_type *type = bus_types;

	while (type->name && type->port != bus->type)
		type++;
	assert(type->name);
	return type;
}

bool bus_type_serves(const struct bus_type *type, const struct model *model)
{
	return type->port == PORT_VIRTUAL || (model->ports & PORT_BIT(type->port));
}

bool bus_config_same_wire(const struct bus_config *a, const struct bus_config *b)
{
	return a->type == b->type && bus_type_of(a)->same_wire(a, b);
}

void bus_config_set_device(struct bus_config *bus, const cJSON *node, const char *device,
			   struct error *error)
{
	if (device && snprintf(bus->device, sizeof(bus->device), "%s", device) >= DEVICE_SIZE)
		refuse_value(error, node, "%s is longer than %d bytes", node->string,
			     DEVICE_SIZE - 1);
}

bool bus_config_same_device(const struct bus_config *a, const struct bus_config *b)
{
	if (strcmp(a->device, b->device) == 0)
		return true;
	AUTO_FREE char *real_a = realpath(a->device, NULL);
	AUTO_FREE char *real_b = real_a ? realpath(b->device, NULL) : NULL;
	return real_b && strcmp(real_a, real_b) == 0;
}
