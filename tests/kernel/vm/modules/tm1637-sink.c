/*
 * A GPIO chip with a TM1637 board on its two lines. It records a line of bytes for each
 * transaction. gpio-sim cannot do this, as a line that is released there keeps its last level.
 */
#include <linux/gpio/driver.h>
#include <linux/pinctrl/pinconf-generic.h>

#include "record.h"

enum {
	CLOCK,
	DATA,
	LINES
};

static bool vanished; /* the board is unplugged, and its pull-up resistors with it */
static bool shorted;  /* the data line touches ground */
static int clashes;   /* times that the host drove a line high */
module_param(vanished, bool, 0644);
module_param(shorted, bool, 0644);
module_param(clashes, int, 0644);

static bool driven[LINES], level[LINES], pulled_up[LINES];
static bool clock_was = true, data_was = true, started, acknowledging;
static unsigned bits, byte;

#define record_add(...) \
	(record.size += \
	 scnprintf(received + record.size, sizeof(received) - record.size, __VA_ARGS__))

static bool wire(unsigned line)
{
	if (line == DATA && (shorted || (acknowledging && !vanished)))
		return false;
	return driven[line] ? level[line] : !vanished || pulled_up[line];
}

static void start_or_stop(void)
{
	if (started)
		record_add("\n");
	started = !wire(DATA) && !vanished;
	bits = byte = 0;
}

/* The chip holds the data line low from the eighth falling edge to the ninth. */
static void clock_fell(void)
{
	acknowledging = bits == 8;
	if (acknowledging)
		record_add("%02x", byte);
	if (bits == 9)
		bits = byte = 0;
}

static int drive(unsigned line, bool output, bool value)
{
	driven[line] = output;
	level[line] = value;
	clashes += output && value;
	if (wire(CLOCK) && clock_was && wire(DATA) != data_was)
		start_or_stop();
	else if (started && wire(CLOCK) && !clock_was)
		byte |= wire(DATA) << bits++;
	else if (started && !wire(CLOCK) && clock_was)
		clock_fell();
	clock_was = wire(CLOCK);
	data_was = wire(DATA);
	return 0;
}

static int make_input(struct gpio_chip *chip, unsigned line)
{
	return drive(line, false, false);
}

static int make_output(struct gpio_chip *chip, unsigned line, int value)
{
	return drive(line, true, value);
}

static void set(struct gpio_chip *chip, unsigned line, int value)
{
	drive(line, driven[line], value);
}

static int get(struct gpio_chip *chip, unsigned line)
{
	return wire(line);
}

/* As on a Raspberry Pi: a pin is pulled down until asked otherwise, and the kernel plays open
 * drain. */
static int configure(struct gpio_chip *chip, unsigned line, unsigned long config)
{
	if (pinconf_to_config_param(config) != PIN_CONFIG_BIAS_PULL_UP)
		return -ENOTSUPP;
	pulled_up[line] = true;
	return 0;
}

static struct gpio_chip chip = {
	.label = "tm1637-sink",
	.owner = THIS_MODULE,
	.base = -1,
	.ngpio = LINES,
	.names = (const char *const[]){"GPIO23", "GPIO24"},
	.direction_input = make_input,
	.direction_output = make_output,
	.set = set,
	.get = get,
	.set_config = configure,
};

static int __init start(void)
{
	record_open("tm1637-sink");
	return gpiochip_add_data(&chip, NULL);
}
module_init(start);
MODULE_LICENSE("Dual MIT/GPL");
