/*
 * Clocks a frame out on three lines: enable low, each bit set as the clock rises and sampled as
 * it falls, enable high. Every step is a timer, so the loop never waits for the clock.
 */
#include <errno.h>
#include <unistd.h>

#include "bus/ports/gpio_lines.h"

/* 10 kHz at most; the extra microsecond covers the clock's rounding. */
enum {
	LEVEL_US = 51
};
enum {
	ENABLE = 1 << LINE_ENABLE,
	CLOCK = 1 << LINE_CLOCK,
	DATA = 1 << LINE_DATA,
	IDLE = ENABLE
};

struct gpio {
	struct port port;
	int fd;
	struct timer *timer;
	uint8_t steps[2 * 8 * MODULE_BYTES + 2];
	int step_count, next;
};

static enum port_result take_step(struct gpio *gpio)
{
	if (!gpio_lines_set(gpio->fd, gpio->steps[gpio->next++]))
		return port_fail(&gpio->port, NULL, errno);
	if (gpio->next == gpio->step_count)
		return PORT_DONE;
	timer_set(gpio->timer, clock_now() + LEVEL_US);
	return PORT_PENDING;
}

static void on_timer(void *data)
{
	struct gpio *gpio = data;
	enum port_result result = take_step(gpio);

	if (result != PORT_PENDING)
		gpio->port.notify(gpio->port.owner, result);
}

static enum port_result gpio_write(struct port *port, const struct frame *frame)
{
	struct gpio *gpio = (struct gpio *)port;

	gpio->next = gpio->step_count = 0;
	gpio->steps[gpio->step_count++] = 0;
	for (int bit = frame->skip_bits; bit < 8 * frame->length; bit++) {
		uint8_t data = frame->bytes[bit / 8] & 0x80 >> bit % 8 ? DATA : 0;

		gpio->steps[gpio->step_count++] = data | CLOCK;
		gpio->steps[gpio->step_count++] = data;
	}
	gpio->steps[gpio->step_count++] = IDLE;
	return take_step(gpio);
}

static enum port_result gpio_open(struct port *port)
{
	struct gpio *gpio = (struct gpio *)port;

	gpio->timer = timer_new(TIMER_PACING, on_timer, gpio);
	gpio->fd = gpio_lines_claim(port->config, IDLE, port->reason);
	return gpio->fd < 0 ? PORT_FAILED : PORT_DONE;
}

static enum port_result gpio_close(struct port *port)
{
	struct gpio *gpio = (struct gpio *)port;

	timer_free(gpio->timer);
	if (gpio->fd >= 0)
		close(gpio->fd);
	return PORT_DONE;
}

const struct port_ops gpio_port = {
	.size = sizeof(struct gpio),
	.open = gpio_open,
	.write = gpio_write,
	.close = gpio_close,
};
