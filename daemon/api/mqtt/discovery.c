#include "api/mqtt/discovery.h"

#include <inttypes.h>
#include <string.h>

#include "api/mqtt/entities.h"
#include "base/decode.h"
#include "version.h"

enum {
	ANNOUNCEMENT_MAX = 64 * 1024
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

static void add_identity(cJSON *root, const struct device *device, const char *address)
{
	cJSON *identity = json_add_object(root, "device");
	json_push_text(json_add_array(identity, "identifiers"), device->id);
	json_add_text(identity, "name", device->config->name);
	json_add_text(identity, "model", device->config->settings.model->title);
	json_add_text(identity, "sw_version", GLYPHD_VERSION);
	/* The blueprint lists displays by the one, and finds their topics in the other. */
	json_add_text(identity, "manufacturer", "glyphd");
	json_add_text(identity, "serial_number", device->topic);
	if (*address)
		json_add_format(identity, "configuration_url", "http://%s/", address);

	cJSON *origin = json_add_object(root, "origin");
	json_add_text(origin, "name", "glyphd");
	json_add_text(origin, "sw_version", GLYPHD_VERSION);
}

char *discovery_payload(const struct context *context, const struct display *display, bool dropping)
{
	const struct mqtt_config *config = &context->config->mqtt;
	AUTO_FREE char *id = device_id(config, display->config->name);
	AUTO_FREE char *topic = xformat("%s/%s", config->prefix, display->config->name);
	struct device device = {id, topic, config->status_topic, display->config};
	cJSON *root = cJSON_CreateObject();

	add_identity(root, &device, context->public_address);
	/* Both must hold, or a retained "online" would hide a dead daemon. */
	cJSON *availability = json_add_array(root, "availability");
	json_add_text(json_push_object(availability), "topic", config->status_topic);
	json_add_format(json_push_object(availability), "topic", "%s/availability", topic);
	json_add_text(root, "availability_mode", "all");
	entities_add(json_add_object(root, "components"), &device, dropping);
	return json_finish(root);
}

static const cJSON *member(const cJSON *object, const char *key)
{
	return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

bool discovery_is_outdated(const struct mqtt_config *config, const struct display *display,
			   const void *payload, size_t length)
{
	struct error ignored = {0};

	if (length > ANNOUNCEMENT_MAX || (display && entities_are_complete(display->config)))
		return false;
	AUTO_FREE char *text = text_decode(payload, length, &ignored);
	AUTO_JSON cJSON *root = text ? json_parse(text, JSON_STRICT, &ignored) : NULL;
	const cJSON *first = cJSON_GetArrayItem(member(root, "availability"), 0);

	return text_equal(json_text(member(first, "topic")), config->status_topic) &&
	       (!display || entities_have_leftover(member(root, "components"), display->config));
}
