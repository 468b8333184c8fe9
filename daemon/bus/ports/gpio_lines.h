/* Finds a GPIO bus's chip and lines, and holds them. Levels are sets of lines, before inversion. */
#pragma once

#include <linux/gpio.h>

#include "bus/ports/port.h"
#include "bus/ports/waveform.h"

#define GPIO_CHIPS "/dev/gpiochip*"

/* Returns a descriptor that the caller closes, or -1. It changes no line. */
int gpio_chip_open(const char *path, struct gpiochip_info *chip, char reason[REASON_SIZE]);

/* Claims the lines that the bus names, at rest. Returns NULL if it cannot. */
struct gpio_lines *gpio_lines_claim(const struct bus_config *config,
				    const struct waveform_ops *waveform, char reason[REASON_SIZE]);
/* Takes NULL. */
void gpio_lines_release(struct gpio_lines *lines);

/* These set errno when they fail. */
bool gpio_lines_set(struct gpio_lines *lines, unsigned levels);
bool gpio_lines_get(struct gpio_lines *lines, unsigned *levels);
