/* What a type of bus tells the loader, which knows none of their keys. */
#pragma once

#include "config/sections.h"

/* A display that asks for a place on a bus. */
struct placement {
	const struct bus_config *bus;
	const struct model *model;
	const char *display;
	const cJSON *bus_node; /* the bus's keys */
	const cJSON *node;     /* the display's key that names the bus */
	struct error *error;
};

struct bus_type {
	enum port_type port;
	const char *name;
	/* Reads all keys but type and gap. */
	void (*read_keys)(struct loader *loader, struct bus_config *bus, struct fields *fields);
	/* May be NULL. Refuses a model that has this port, but does not suit this bus's keys. */
	void (*check_model)(const struct placement *placement);
	/* Whether two buses of this type would drive the same wire. Opens nothing. */
	bool (*same_wire)(const struct bus_config *a, const struct bus_config *b);
	const char *wire; /* what a message calls that */
	const struct port_ops *ops;
};

/* The ports define this table. It ends with a zeroed row. */
extern const struct bus_type bus_types[];

const struct bus_type *bus_type_of(const struct bus_config *bus);
bool bus_type_serves(const struct bus_type *type, const struct model *model);

bool bus_config_same_wire(const struct bus_config *a, const struct bus_config *b);

/* For read_keys. Takes NULL for a device that could not be read. */
void bus_config_set_device(struct bus_config *bus, const cJSON *node, const char *device,
			   struct error *error);
/* For same_wire. Follows links. */
bool bus_config_same_device(const struct bus_config *a, const struct bus_config *b);
