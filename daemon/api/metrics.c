/* Labels hold only names and fixed words, so none needs escaping. */
#include "api/metrics.h"

#include <inttypes.h>
#include <stdio.h>

#include "version.h"

static void begin(FILE *out, const char *name, const char *type, const char *help)
{
	fprintf(out, "# HELP glyphd_%s %s\n# TYPE glyphd_%s %s\n", name, help, name, type);
}

static const struct {
	const char *name, *type, *help;
} bus_metrics[] = {
	{"bus_online", "gauge", "Whether the port works."},
	{"bus_frames_total", "counter", "Frames sent."},
	{"bus_bytes_total", "counter", "Bytes sent."},
	{"bus_busy_seconds_total", "counter", "Time taken by frames and their gaps."},
	{"bus_pictures_replaced_total", "counter",
	 "Pictures replaced by newer ones before sending."},
	{"bus_reconnects_total", "counter", "Times that the port was opened again."},
};

static void add_buses(FILE *out, const struct hub *hub)
{
	for (size_t i = 0; i < COUNT(bus_metrics); i++) {
		begin(out, bus_metrics[i].name, bus_metrics[i].type, bus_metrics[i].help);
		LIST_EACH (bus, &hub->buses, struct bus, link) {
			const struct meter *meter = &bus->queue.meter;
			const double values[COUNT(bus_metrics)] = {
				!*bus->fault,
				(double)meter->frames,
				(double)meter->bytes,
				(double)meter->busy / SECOND,
				(double)meter->replaced,
				(double)(MAX(meter->opens, 1) - 1),
			};

			fprintf(out, "glyphd_%s{bus=\"%s\"} %.15g\n", bus_metrics[i].name,
				bus->config.name, values[i]);
		}
	}
}

static void add_delays(FILE *out, const struct bus *bus)
{
	const char *metric = "glyphd_request_to_wire_seconds", *name = bus->config.name;
	const struct meter *meter = &bus->queue.meter;
	uint64_t count = 0;

	for (int i = 0; i <= METER_BUCKETS; i++) {
		char limit[16] = "+Inf";

		if (i < METER_BUCKETS)
			snprintf(limit, sizeof(limit), "%g",
				 (double)meter_bucket_limits[i] / SECOND);
		count += meter->delays[i];
		fprintf(out, "%s_bucket{bus=\"%s\",le=\"%s\"} %" PRIu64 "\n", metric, name, limit,
			count);
	}
	fprintf(out, "%s_sum{bus=\"%s\"} %.6f\n", metric, name, (double)meter->delay_sum / SECOND);
	fprintf(out, "%s_count{bus=\"%s\"} %" PRIu64 "\n", metric, name, count);
}

static void add_doors(FILE *out, const char *name, const char *help, const uint64_t *counts)
{
	begin(out, name, "counter", help);
	fprintf(out, "glyphd_%s{door=\"http\"} %" PRIu64 "\n", name, counts[DOOR_HTTP]);
	fprintf(out, "glyphd_%s{door=\"mqtt\"} %" PRIu64 "\n", name, counts[DOOR_MQTT]);
}

static void add_daemon(FILE *out, const struct context *context)
{
	begin(out, "build_info", "gauge", "The version, as a label.");
	fputs("glyphd_build_info{version=\"" GLYPHD_VERSION "\"} 1\n", out);
	add_doors(out, "requests_total", "Requests and messages received.", context->requests);
	add_doors(out, "refusals_total", "Requests and messages refused.", context->refusals);
	begin(out, "state_save_failing", "gauge", "Whether the last save of the state failed.");
	fprintf(out, "glyphd_state_save_failing %d\n", store_fault(context->store) != NULL);
	if (!context->config->mqtt.host)
		return;
	begin(out, "mqtt_connected", "gauge", "Whether the broker is connected.");
	fprintf(out, "glyphd_mqtt_connected %d\n", !*context->broker_fault);
	begin(out, "mqtt_reconnects_total", "counter",
	      "Times that the broker was connected again.");
	fprintf(out, "glyphd_mqtt_reconnects_total %" PRIu64 "\n",
		MAX(context->broker_connects, 1) - 1);
}

char *metrics_render(const struct context *context)
{
	const struct hub *hub = context->hub;
	char *text;
	size_t length;
	FILE *out = xopen_text(&text, &length);

	add_daemon(out, context);
	add_buses(out, hub);
	begin(out, "request_to_wire_seconds", "histogram",
	      "From the oldest waiting request to the start of its picture.");
	LIST_EACH (bus, &hub->buses, struct bus, link)
		add_delays(out, bus);
	begin(out, "display_online", "gauge", "Whether the display can be reached.");
	for (size_t i = 0; i < hub->display_count; i++)
		fprintf(out, "glyphd_display_online{display=\"%s\"} %d\n",
			hub->displays[i]->config->name, !display_fault(hub->displays[i]));
	fclose(out);
	return text;
}
