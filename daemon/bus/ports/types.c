/* The types of bus, each with its keys. They are apart from the hooks, which tests replace. */
#include <string.h>

#include "bus/ports/gpio_keys.h"
#include "bus/ports/port.h"

enum {
	DEFAULT_BAUD = 9600,
	DEFAULT_SPEED = 1000000,
};

static void read_device(struct loader *loader, struct bus_config *bus, struct fields *fields)
{
	const cJSON *device = fields_require(fields, "device");

	bus_config_set_device(bus, device, load_path(loader, device, loader->folder),
			      loader->error);
}

static void read_baud(struct loader *loader, struct bus_config *bus, struct fields *fields)
{
	bus->baud = fields_integer(fields, "baud", 300, 4000000, DEFAULT_BAUD);
}

static void read_serial(struct loader *loader, struct bus_config *bus, struct fields *fields)
{
	read_device(loader, bus, fields);
	read_baud(loader, bus, fields);
}

static void read_tcp(struct loader *loader, struct bus_config *bus, struct fields *fields)
{
	const cJSON *host = fields_require(fields, "host");

	bus_config_set_device(bus, host, load_host(loader, host), loader->error);
	bus->tcp_port =
		(int)read_integer(fields_require(fields, "port"), 1, UINT16_MAX, 0, loader->error);
	read_baud(loader, bus, fields);
}

static void read_spi(struct loader *loader, struct bus_config *bus, struct fields *fields)
{
	read_device(loader, bus, fields);
	bus->speed = fields_integer(fields, "speed", 10000, 10000000, DEFAULT_SPEED);
}

static void check_baud(const struct placement *place)
{
	const cJSON *baud = cJSON_GetObjectItem(place->bus_node, "baud");
	char choices[128] = "";

	if (model_rate(place->model, place->bus->baud))
		return;
	for (const struct rate *rate = place->model->rates; rate->baud; rate++)
		text_append(choices, sizeof(choices), "%s%d", *choices ? ", " : "", rate->baud);
	refuse_value(place->error, baud ? baud : place->node,
		     "%s (display %s) cannot use baud %d; it takes %s", place->model->name,
		     place->display, place->bus->baud, choices);
}

static bool same_server(const struct bus_config *a, const struct bus_config *b)
{
	return a->tcp_port == b->tcp_port && strcasecmp(a->device, b->device) == 0;
}

static bool same_name(const struct bus_config *a, const struct bus_config *b)
{
	return strcmp(a->name, b->name) == 0;
}

const struct bus_type bus_types[] = {
	{PORT_SERIAL, "serial", read_serial, check_baud, bus_config_same_device, "device",
	 &serial_port},
	{PORT_TCP, "tcp", read_tcp, check_baud, same_server, "device", &tcp_port},
	{PORT_I2C, "i2c", read_device, NULL, bus_config_same_device, "device", &i2c_port},
	{PORT_SPI, "spi", read_spi, NULL, bus_config_same_device, "device", &spi_port},
	{PORT_GPIO, "gpio", gpio_read_keys, gpio_check_model, gpio_share_a_line, "line",
	 &gpio_port},
	{PORT_VIRTUAL, "virtual", read_baud, NULL, same_name, "name", &virtual_port},
	{0},
};
