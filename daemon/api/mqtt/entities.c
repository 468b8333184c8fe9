#include "api/mqtt/entities.h"

#include "api/request.h"
#include "content/strip.h"

#define TIMER_PAGE "timer"
#define TIMER_MINUTES_MAX "1440"

static void add_topic(cJSON *entity, const char *key, const struct device *device, const char *leaf)
{
	json_add_format(entity, key, "%s/%s", device->topic, leaf);
}

/* For what is still true while the display's port does not work. */
static void outlive_port(cJSON *entity, const struct device *device)
{
	json_add_text(json_push_object(json_add_array(entity, "availability")), "topic",
		      device->status_topic);
}

static void fill_text(cJSON *entity, const struct device *device)
{
	/* As a JSON string, text keeps its outer spaces and may start with a brace. */
	json_add_text(entity, "command_template", "{{ value | tojson if value else '' }}");
	json_add_text(entity, "value_template",
		      "{{ value_json.texts.get('" MAIN_PAGE "', '')[:255] }}");
	json_add_integer(entity, "max", TEXT_MAX);
}

static void fill_light(cJSON *entity, const struct device *device)
{
	bool dims = device->config->settings.model->dimming_levels > 0;

	json_add_text(entity, "schema", "json");
	json_push_text(json_add_array(entity, "supported_color_modes"),
		       dims ? "brightness" : "onoff");
	if (dims)
		json_add_integer(entity, "brightness_scale", 100);
	cJSON_AddFalseToObject(entity, "flash");
	cJSON_AddFalseToObject(entity, "transition");
}

static void fill_showing(cJSON *entity, const struct device *device)
{
	json_add_text(entity, "value_template", "{{ value_json.text[:255] }}");
}

static void fill_dismiss(cJSON *entity, const struct device *device)
{
	json_add_text(entity, "payload_press", "");
}

static void fill_identify(cJSON *entity, const struct device *device)
{
	json_add_text(entity, "payload_press", "{\"command\":\"identify\"}");
	json_add_text(entity, "device_class", "identify");
	json_add_text(entity, "entity_category", "diagnostic");
}

static void fill_timer(cJSON *entity, const struct device *device)
{
	json_add_text(
		entity, "command_template",
		"{% set s = (value * 60) | round | int %}"
		"{{ {'countdown': s, 'priority': 10, 'ttl': s + 30} | tojson if s else '' }}");
	/* Others may write to the page too, and a number out of range is logged as an error. */
	json_add_text(entity, "value_template",
		      "{% set page = value_json.pages.get('" TIMER_PAGE "', {'countdown': 0}) %}"
		      "{% set m = page.get('countdown') | float(-1) / 60 %}"
		      "{{ '%g' % m if 0 <= m <= " TIMER_MINUTES_MAX " else None }}");
	json_add_integer(entity, "min", 0);
	cJSON_AddRawToObject(entity, "max", TIMER_MINUTES_MAX);
	json_add_text(entity, "mode", "box");
	json_add_text(entity, "unit_of_measurement", "min");
	json_add_text(entity, "icon", "mdi:timer-outline");
}

static void fill_event(cJSON *entity, const struct device *device)
{
	cJSON *types = json_add_array(entity, "event_types");

	json_push_text(types, "countdown_done");
	json_push_text(types, "page_done");
	json_add_text(entity, "value_template",
		      "{{ {'event_type': value_json.event, 'page': value_json.page, "
		      "'notification': value_json.get('notification', false)} | tojson }}");
	outlive_port(entity, device);
}

static void fill_problem(cJSON *entity, const struct device *device)
{
	json_add_text(entity, "value_template", "{{ 'ON' if value_json.reason else 'OFF' }}");
	add_topic(entity, "json_attributes_topic", device, "problem");
	json_add_text(entity, "device_class", "problem");
	json_add_text(entity, "entity_category", "diagnostic");
	outlive_port(entity, device);
}

/* Users' entity ids come from the key, the platform and the name, so none of them may change. */
static const struct kind {
	const char *key, *platform, *name;
	const char *command, *state; /* topics under the display's */
	void (*fill)(cJSON *entity, const struct device *device);
	const char *page; /* that it writes */
} kinds[] = {
	{"text", "text", "Text", "set", "state", fill_text, MAIN_PAGE},
	/* Displays are named after rooms, where "hall" and "hall Light" are likely to be lamps. */
	{"light", "light", "Display", "light/set", "light/state", fill_light},
	/* No template, so that a message may be JSON with a duration or an id. */
	{"notify", "notify", "Notify", "notify"},
	{"showing", "sensor", "Showing", NULL, "state", fill_showing},
	{"dismiss", "button", "Dismiss", "dismiss", NULL, fill_dismiss},
	{"identify", "button", "Identify", "command", NULL, fill_identify},
	{"timer", "number", "Timer", "pages/" TIMER_PAGE "/set", "state", fill_timer, TIMER_PAGE},
	{"event", "event", "Event", NULL, "event", fill_event},
	{"problem", "binary_sensor", "Problem", NULL, "problem", fill_problem},
};

static bool is_left_out(const struct kind *kind, const struct display_config *config)
{
	return kind->page && cJSON_GetObjectItemCaseSensitive(config->pages, kind->page);
}

static void fill(cJSON *entity, const struct kind *kind, const struct device *device)
{
	json_add_format(entity, "unique_id", "%s_%s", device->id, kind->key);
	json_add_text(entity, "name", kind->name);
	if (kind->command)
		add_topic(entity, "command_topic", device, kind->command);
	if (kind->state)
		add_topic(entity, "state_topic", device, kind->state);
	if (kind->fill)
		kind->fill(entity, device);
}

void entities_add(cJSON *components, const struct device *device, bool dropping)
{
	for (const struct kind *kind = kinds; kind < kinds + COUNT(kinds); kind++) {
		bool left_out = is_left_out(kind, device->config);

		if (left_out && !dropping)
			continue;
		cJSON *entity = cJSON_AddObjectToObject(components, kind->key);
		json_add_text(entity, "platform", kind->platform);
		if (!left_out)
			fill(entity, kind, device);
	}
}

bool entities_are_complete(const struct display_config *config)
{
	for (size_t i = 0; i < COUNT(kinds); i++)
		if (is_left_out(&kinds[i], config))
			return false;
	return true;
}

bool entities_have_leftover(const cJSON *components, const struct display_config *config)
{
	for (size_t i = 0; i < COUNT(kinds); i++) {
		const cJSON *entity = cJSON_GetObjectItemCaseSensitive(components, kinds[i].key);

		if (is_left_out(&kinds[i], config) && cJSON_HasObjectItem(entity, "unique_id"))
			return true;
	}
	return false;
}
