/* The displays section. */
#include <assert.h>
#include <string.h>

#include "base/duration.h"
#include "config/bus_type.h"
#include "content/parameters.h"
#include "content/parse.h"

enum {
	MODULES_MAX = 4096,
	MODELS_MAX = 32
};

/* Who has which address on one bus. */
struct tenants {
	const struct display_config *first;
	const struct display_config *at[ADDRESS_COUNT];
};

/* One display being read. */
struct reading {
	struct loader *loader;
	struct fields fields;
	struct display_config *display;
	const struct model *model;
	const struct bus_config *bus;
};

static const struct model *load_model(struct reading *in)
{
	const char *names[MODELS_MAX] = {0};

	for (size_t i = 0; models[i]; i++) {
		assert(i < MODELS_MAX - 1);
		names[i] = models[i]->name;
	}
	return models[read_choice(fields_require(&in->fields, "model"), names, 0,
				  in->loader->error)];
}

static const struct bus_config *find_bus(struct reading *in)
{
	const struct config *config = in->loader->config;
	const cJSON *node = fields_require(&in->fields, "bus");
	struct suggestion suggestion = {.wrong = load_text(in->loader, node)};

	if (!suggestion.wrong)
		return NULL;
	for (size_t i = 0; i < config->bus_count; i++)
		if (strcmp(config->buses[i].name, suggestion.wrong) == 0)
			return &config->buses[i];
	for (size_t i = 0; i < config->bus_count; i++)
		suggestion_offer(&suggestion, config->buses[i].name);
	refuse_value(in->loader->error, node, "there is no bus \"%.40s\"%s", suggestion.wrong,
		     suggestion.text);
	return NULL;
}

static void check_port(struct reading *in, const cJSON *bus_node)
{
	const struct model *model = in->model;
	const struct bus_config *bus = in->bus;
	const struct bus_type *type = bus_type_of(bus);
	const cJSON *here = fields_get(&in->fields, "bus");
	char choices[128] = "";

	if (!bus_type_serves(type, model)) {
		for (const struct bus_type *other = bus_types; other->name; other++)
			if (bus_type_serves(other, model))
				text_append(choices, sizeof(choices), "%s%s", *choices ? ", " : "",
					    other->name);
		refuse_value(in->loader->error, here, "%s cannot use the %s bus %s; it takes %s",
			     model->name, type->name, bus->name, choices);
		return;
	}
	if (type->check_model)
		type->check_model(&(struct placement){bus, model, in->display->name, bus_node, here,
						      in->loader->error});
	if (bus->gap && bus->gap < model_gap_us(model, bus->baud)) {
		refuse_value(in->loader->error, cJSON_GetObjectItem(bus_node, "gap"),
			     "gap may not be below the %gms that %s (display %s) needs",
			     model_gap_us(model, bus->baud) / 1000.0, model->name,
			     in->display->name);
	}
}

/* Boards and i2cdetect give I2C addresses in hexadecimal, so the messages do too. */
static int read_address(struct reading *in, const cJSON *list, const cJSON *item)
{
	const struct addressing *addressing = in->model->addressing;
	struct error decimal = {0};
	struct error *error = model_has_address(in->model, PORT_I2C) ? &decimal : in->loader->error;
	int address = (int)read_item(list, item, addressing->min, addressing->max, error);

	if (decimal.kind)
		refuse_value(in->loader->error, item, "%s must be 0x%02X to 0x%02X, with the 0x",
			     addressing->key, addressing->min, addressing->max);
	return address;
}

static void claim_address(struct reading *in, struct tenants *tenants, const cJSON *node,
			  int address)
{
	const struct addressing *addressing = in->model->addressing;
	struct settings *settings = &in->display->settings;
	const struct display_config *holder = tenants->at[address];

	if (address == addressing->reserved) {
		refuse_value(in->loader->error, node, "%s %d is reserved for programming",
			     addressing->key, address);
	} else if (holder) {
		AUTO_FREE char *written =
			xformat(model_has_address(in->model, PORT_I2C) ? "0x%02X" : "%d", address);
		error_set(in->loader->error, ERROR_INVALID, node, node == in->fields.object,
			  "%s %s is repeated: the display %s already has it on the bus %s",
			  addressing->key, written, holder->name, in->bus->name);
	} else {
		tenants->at[address] = in->display;
		settings->addresses[settings->modules++] = (uint8_t)address;
	}
}

static void load_addresses(struct reading *in, struct tenants *tenants)
{
	const struct addressing *addressing = in->model->addressing;
	const cJSON *node = fields_get(&in->fields, addressing->key);

	in->display->settings.modules = 0;
	if (!node)
		claim_address(in, tenants, in->fields.object, addressing->fallback);
	else if (!items_first(node))
		refuse_value(in->loader->error, node, "%s is an empty list", addressing->key);
	for (const cJSON *item = items_first(node); item; item = items_next(node, item))
		claim_address(in, tenants, item, read_address(in, node, item));
}

static void load_place(struct reading *in, struct tenants *tenants)
{
	const struct display_config *first = tenants->first;
	enum port_type type = in->bus->type;
	bool addressed = model_has_address(in->model, type);

	if (first && type != PORT_VIRTUAL &&
	    !(addressed && model_has_address(first->settings.model, type)))
		refuse_value(
			in->loader->error, fields_get(&in->fields, "bus"),
			"%s has no address here, so the displays %s and %s cannot share the bus %s",
			(addressed ? first->settings.model : in->model)->name, first->name,
			in->display->name, in->bus->name);
	if (!first)
		tenants->first = in->display;
	if (addressed)
		load_addresses(in, tenants);
}

static usec load_time_of_day(struct fields *fields, const char *key)
{
	const cJSON *node = fields_require(fields, key);
	usec time = 0;

	if (node && !parse_time_of_day(read_text(node, "", fields->error), &time))
		refuse_value(fields->error, node, "%s must be a time from 00:00 to 23:59", key);
	return time;
}

static void load_night(struct night_config *night, const cJSON *node, struct error *error)
{
	struct fields fields = fields_open(node, "night", error);

	night->enabled = true;
	night->from = load_time_of_day(&fields, "from");
	night->to = load_time_of_day(&fields, "to");
	night->off = !fields_boolean(&fields, "state", true);
	night->brightness = fields_integer(&fields, "brightness", 1, 100, 0);
	if (!fields_close(&fields))
		return;
	if (night->from == night->to)
		refuse_key(error, node, "a night's from and to must differ");
	if (!night->off && !night->brightness)
		refuse_key(error, node, "night needs a brightness, or state: off");
}

static void load_pages(struct reading *in)
{
	struct display_config *display = in->display;
	const cJSON *pages = fields_get(&in->fields, "pages"), *page;

	if (!load_names(in->loader, pages, PAGES_MAX))
		return;
	display->pages = pages;
	cJSON_ArrayForEach (page, pages)
		if (!content_check(page, &display->settings, in->loader->error))
			return;
}

static void load_display(struct loader *loader, struct display_config *display, const cJSON *node,
			 const cJSON *buses, struct tenants *tenants)
{
	static const char *const stops[STOP_COUNT + 1] = {
		[STOP_BLANK] = "blank", [STOP_MARK] = "mark", [STOP_KEEP] = "keep"};
	static const struct duration_rule refresh = {0, DURATION_MAX, false};
	struct reading in = {loader, fields_open(node, "a display", loader->error), display};

	snprintf(display->name, sizeof(display->name), "%s", node->string);
	display->mqtt = &loader->config->mqtt;
	in.model = load_model(&in);
	in.bus = find_bus(&in);
	if (!in.bus || loader->error->kind)
		return;
	display->bus = in.bus - loader->config->buses;
	settings_read(&display->settings, in.model, &in.fields);
	check_port(&in, cJSON_GetObjectItemCaseSensitive(buses, in.bus->name));
	load_place(&in, &tenants[display->bus]);
	display->refresh =
		read_duration(fields_get(&in.fields, "refresh"), refresh, MINUTE, loader->error);
	display->on_stop = fields_choice(&in.fields, "on_stop", stops, STOP_BLANK);
	const cJSON *night = fields_get(&in.fields, "night");
	if (night)
		load_night(&display->night, night, loader->error);
	load_pages(&in);
	fields_close(&in.fields);
}

void load_displays(struct loader *loader, const cJSON *node, const cJSON *buses)
{
	struct config *config = loader->config;
	size_t count = load_names(loader, node, SIZE_MAX);
	AUTO_FREE struct tenants *tenants = xcalloc(config->bus_count, sizeof(*tenants));
	int modules = 0;

	config->displays =
		config_own(config, xcalloc(MIN(count, MODULES_MAX + 1), sizeof(*config->displays)));
	for (node = count ? node->child : NULL; node && !loader->error->kind; node = node->next) {
		struct display_config *display = &config->displays[config->display_count++];

		load_display(loader, display, node, buses, tenants);
		modules += display->settings.modules;
		if (modules > MODULES_MAX)
			refuse_key(loader->error, node, "there are more than %d modules",
				   MODULES_MAX);
	}
}
