/* The keys of a GPIO bus. The lines that it names decide which waveform is played on them. */
#pragma once

#include "config/bus_type.h"

void gpio_read_keys(struct loader *loader, struct bus_config *bus, struct fields *fields);
void gpio_check_model(const struct placement *placement);
bool gpio_share_a_line(const struct bus_config *a, const struct bus_config *b);

static inline enum waveform gpio_waveform(const struct bus_config *bus)
{
	return *bus->lines[LINE_ENABLE] ? WAVEFORM_THREE_WIRE : WAVEFORM_TWO_WIRE;
}
