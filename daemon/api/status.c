#include "api/status.h"

#include <math.h>
#include <stdio.h>

#include "config/bus_type.h"
#include "version.h"

enum {
	REASONS_MAX = 3
};

static size_t count_online(const struct hub *hub)
{
	size_t online = 0;

	for (size_t i = 0; i < hub->display_count; i++)
		online += !display_fault(hub->displays[i]);
	return online;
}

/* NULL if all is well. */
static const char *broker_trouble(const struct context *context)
{
	const char *trouble =
		*context->broker_fault ? context->broker_fault : context->broker_refusal;

	return context->config->mqtt.host && *trouble ? trouble : NULL;
}

bool status_is_healthy(const struct context *context)
{
	LIST_EACH (bus, &context->hub->buses, struct bus, link)
		if (*bus->fault)
			return false;
	return count_online(context->hub) == context->hub->display_count &&
	       !broker_trouble(context);
}

static void add_reason(char *summary, int *count, const char *name, const char *fault)
{
	if (++*count <= REASONS_MAX)
		text_append(summary, SUMMARY_SIZE, "%s%s: %s", *count == 1 ? " (" : "; ", name,
			    fault);
}

static void add_reasons(const struct hub *hub, char *summary)
{
	int count = 0;

	LIST_EACH (bus, &hub->buses, struct bus, link)
		if (*bus->fault)
			add_reason(summary, &count, bus->config.name, bus->fault);
	for (size_t i = 0; i < hub->display_count; i++) {
		const struct display *display = hub->displays[i];

		if (display_fault(display) && !*display->bus->fault)
			add_reason(summary, &count, display->config->name, display_fault(display));
	}
	if (count > REASONS_MAX)
		text_append(summary, SUMMARY_SIZE, "; and %d more", count - REASONS_MAX);
	if (count)
		text_append(summary, SUMMARY_SIZE, ")");
}

void status_summarize(const struct context *context, char summary[SUMMARY_SIZE])
{
	const struct hub *hub = context->hub;

	snprintf(summary, SUMMARY_SIZE, "%zu of %zu displays online", count_online(hub),
		 hub->display_count);
	add_reasons(hub, summary);
	if (broker_trouble(context))
		text_append(summary, SUMMARY_SIZE, "; MQTT %s (%s)",
			    *context->broker_fault ? "not connected" : "not listening",
			    broker_trouble(context));
	else if (context->config->mqtt.host)
		text_append(summary, SUMMARY_SIZE, "; MQTT connected");
	if (store_fault(context->store))
		text_append(summary, SUMMARY_SIZE, "; state not saved (%s)",
			    store_fault(context->store));
	text_make_printable(summary);
}

static cJSON *describe_broker(const struct context *context)
{
	const struct mqtt_config *mqtt = &context->config->mqtt;

	if (!mqtt->host)
		return cJSON_CreateNull();
	cJSON *broker = cJSON_CreateObject();
	json_add_boolean(broker, "connected", !*context->broker_fault);
	json_add_text(broker, "reason", broker_trouble(context));
	json_add_text(broker, "host", mqtt->host);
	json_add_integer(broker, "port", mqtt->port);
	json_add_boolean(broker, "tls", mqtt->tls);
	json_add_text(broker, "prefix", mqtt->prefix);
	return broker;
}

static void add_bus(cJSON *object, const struct bus *bus)
{
	const struct meter *meter = &bus->queue.meter;
	char hex[HEX_SIZE];

	json_add_text(object, "name", bus->config.name);
	json_add_text(object, "type", bus_type_of(&bus->config)->name);
	json_add_text(object, "device", bus->config.device);
	json_add_integer(object, "baud", bus->config.baud);
	json_add_boolean(object, "online", !*bus->fault);
	json_add_text(object, "reason", *bus->fault ? bus->fault : NULL);
	json_add_integer(object, "load_percent", lround(100 * meter_load(meter, clock_now())));
	json_add_integer(object, "frames", (long long)meter->frames);
	json_add_integer(object, "queued_commands", bus->queue.command_count);

	cJSON *frames = json_add_array(object, "last_frames");
	for (uint64_t i = meter->frames - MIN(meter->frames, METER_FRAMES); i < meter->frames; i++)
		json_push_text(frames, meter_frame_to_hex(meter, i, hex));
}

cJSON *status_describe(const struct context *context)
{
	cJSON *status = cJSON_CreateObject();
	char summary[SUMMARY_SIZE];

	status_summarize(context, summary);
	json_add_text(status, "version", GLYPHD_VERSION);
	json_add_boolean(status, "healthy", status_is_healthy(context));
	json_add_text(status, "summary", summary);
	cJSON_AddItemToObject(status, "broker", describe_broker(context));

	cJSON *buses = json_add_array(status, "buses");
	LIST_EACH (bus, &context->hub->buses, struct bus, link)
		add_bus(json_push_object(buses), bus);
	return status;
}
