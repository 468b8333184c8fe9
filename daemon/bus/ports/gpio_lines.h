/* Finds a GPIO bus's chip and lines, and claims them as outputs. */
#pragma once

#include "bus/ports/port.h"

/*
 * Bit n of levels is line n of enum gpio_line, before inversion. Returns a descriptor that holds
 * the lines until the caller closes it, or -1.
 */
int gpio_lines_claim(const struct bus_config *config, unsigned levels, char reason[REASON_SIZE]);
bool gpio_lines_set(int fd, unsigned levels);
