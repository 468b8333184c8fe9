#include "bus/report.h"

#include <stdio.h>

void report_fault(const struct bus_config *bus, const char *fault, struct limiter *limiter)
{
	char where[DEVICE_SIZE + 16];

	snprintf(where, sizeof(where), "%s", *bus->device ? bus->device : "virtual");
	if (bus->tcp_port)
		text_append(where, sizeof(where), ":%d", bus->tcp_port);
	if (*fault)
		log_limited(limiter, LOG_WARNING, "bus %s: cannot use %s: %s; will keep trying",
			    bus->name, where, fault);
	else
		log_limited(limiter, LOG_INFO, "bus %s: online (%s)", bus->name, where);
}

void report_frame(const struct bus_config *bus, const struct queue *queue,
		  const struct frame *frame)
{
	const struct meter *meter = &queue->meter;
	char hex[HEX_SIZE], to[16] = "";

	if (!log_is_verbose())
		return;
	/* On a serial line, the address is among the bytes. */
	if (frame->address && model_has_address(queue->batch.panel->settings.model, PORT_I2C))
		snprintf(to, sizeof(to), " to 0x%02X", frame->address);
	log_debug("bus %s: sent %s%s", bus->name, meter_frame_to_hex(meter, meter->frames - 1, hex),
		  to);
}
