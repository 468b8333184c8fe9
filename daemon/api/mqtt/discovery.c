#include "api/mqtt/discovery.h"

#include <inttypes.h>
#include <string.h>

#include "api/request.h"
#include "base/decode.h"
#include "version.h"

/* As a JSON string, text keeps its outer spaces and may start with a brace. Empty removes. */
#define SEND_TEXT "{{ value | tojson if value else '' }}"

enum {
	ANNOUNCEMENT_MAX = 64 * 1024
};

struct device {
	const char *id, *base; /* base is the display's own topic */
	cJSON *components;
};

/* The prefix sets daemons apart, but may hold characters that an id may not. */
static char *device_id(const struct mqtt_config *config, const char *display)
{
	uint64_t hash = text_hash(config->prefix, strlen(config->prefix));

	return xformat("glyphd_%08" PRIx32 "_%s", (uint32_t)(hash ^ hash >> 32), display);
}

char *discovery_topic(const struct mqtt_config *config, const char *display)
{
	AUTO_FREE char *id = device_id(config, display);

	return xformat("%s/device/%s/config", config->discovery, id);
}

char *discovery_topic_display(const struct mqtt_config *config, const char *topic)
{
	if (!config->discovery || !text_after(topic, config->discovery))
		return NULL;
	AUTO_FREE char *start = discovery_topic(config, "");
	*strrchr(start, '/') = 0;

	const char *rest = text_after(topic, start);
	if (!rest || strcmp(strchrnul(rest, '/'), "/config") != 0)
		return NULL;
	return xstrndup(rest, strcspn(rest, "/"));
}

bool discovery_offers_text(const struct display *display)
{
	return !cJSON_GetObjectItemCaseSensitive(display->config->pages, MAIN_PAGE);
}

static cJSON *add_component(const struct device *device, const char *key, const char *platform,
			    const char *name, const char *command)
{
	cJSON *component = cJSON_AddObjectToObject(device->components, key);

	json_add_text(component, "platform", platform);
	json_add_format(component, "unique_id", "%s_%s", device->id, key);
	json_add_text(component, "name", name);
	if (command)
		json_add_format(component, "command_topic", "%s/%s", device->base, command);
	return component;
}

static void add_text(const struct device *device)
{
	cJSON *text = add_component(device, "text", "text", "Text", "set");

	json_add_text(text, "command_template", SEND_TEXT);
	json_add_format(text, "state_topic", "%s/state", device->base);
	json_add_text(text, "value_template",
		      "{{ value_json.texts.get('" MAIN_PAGE "', '')[:255] }}");
	json_add_integer(text, "max", TEXT_MAX);
}

static void add_light(const struct device *device, const struct model *model)
{
	/* Displays are named after rooms, where "hall" and "hall Light" are likely to be lamps. */
	cJSON *light = add_component(device, "light", "light", "Display", "light/set");

	json_add_text(light, "schema", "json");
	json_add_format(light, "state_topic", "%s/light/state", device->base);
	json_push_text(cJSON_AddArrayToObject(light, "supported_color_modes"),
		       model->dimming_levels ? "brightness" : "onoff");
	if (model->dimming_levels)
		json_add_integer(light, "brightness_scale", 100);
	cJSON_AddFalseToObject(light, "flash");
	cJSON_AddFalseToObject(light, "transition");
}

static void add_others(const struct device *device)
{
	/* No template, so that a message may be JSON with a duration or an id. */
	add_component(device, "notify", "notify", "Notify", "notify");

	cJSON *sensor = add_component(device, "showing", "sensor", "Showing", NULL);
	json_add_format(sensor, "state_topic", "%s/state", device->base);
	json_add_text(sensor, "value_template", "{{ value_json.text[:255] }}");

	cJSON *dismiss = add_component(device, "dismiss", "button", "Dismiss", "dismiss");
	json_add_text(dismiss, "payload_press", "");

	cJSON *identify = add_component(device, "identify", "button", "Identify", "command");
	json_add_text(identify, "payload_press", "{\"command\":\"identify\"}");
	json_add_text(identify, "device_class", "identify");
	json_add_text(identify, "entity_category", "diagnostic");
}

static void add_identity(cJSON *root, const char *id, const struct display *display)
{
	cJSON *device = cJSON_AddObjectToObject(root, "device");
	json_push_text(cJSON_AddArrayToObject(device, "identifiers"), id);
	json_add_text(device, "name", display->config->name);
	json_add_text(device, "model", display->config->settings.model->title);

	cJSON *origin = cJSON_AddObjectToObject(root, "origin");
	json_add_text(origin, "name", "glyphd");
	json_add_text(origin, "sw_version", GLYPHD_VERSION);
}

char *discovery_payload(const struct mqtt_config *config, const struct display *display,
			bool dropping_text)
{
	AUTO_FREE char *id = device_id(config, display->config->name);
	AUTO_FREE char *base = xformat("%s/%s", config->prefix, display->config->name);
	cJSON *root = cJSON_CreateObject();

	add_identity(root, id, display);
	/* Both must hold, or a retained "online" would hide a dead daemon. */
	cJSON *availability = cJSON_AddArrayToObject(root, "availability");
	json_add_text(json_push_object(availability), "topic", config->status_topic);
	json_add_format(json_push_object(availability), "topic", "%s/availability", base);
	json_add_text(root, "availability_mode", "all");

	struct device device = {id, base, cJSON_AddObjectToObject(root, "components")};
	if (discovery_offers_text(display))
		add_text(&device);
	else if (dropping_text)
		json_add_text(cJSON_AddObjectToObject(device.components, "text"), "platform",
			      "text");
	add_light(&device, display->config->settings.model);
	add_others(&device);
	return json_finish(root);
}

static const cJSON *member(const cJSON *object, const char *key)
{
	return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

struct announced discovery_read(const struct mqtt_config *config, const void *payload,
				size_t length)
{
	struct error ignored = {0};
	AUTO_FREE char *text =
		length <= ANNOUNCEMENT_MAX ? text_decode(payload, length, &ignored) : NULL;
	AUTO_JSON cJSON *root = text ? json_parse(text, JSON_STRICT, &ignored) : NULL;
	const cJSON *first = cJSON_GetArrayItem(member(root, "availability"), 0);

	return (struct announced){
		.by_us = text_equal(json_text(member(first, "topic")), config->status_topic),
		.with_text =
			member(member(member(root, "components"), "text"), "unique_id") != NULL,
	};
}
