/* Plays a waveform on GPIO lines. Each hold is a timer, so the loop never waits for the clock. */
#include <errno.h>
#include <stdio.h>

#include "bus/ports/gpio_keys.h"
#include "bus/ports/gpio_lines.h"

/* Lines that were only just claimed may still be on their way to rest. */
#define SETTLING MILLISECOND

struct gpio {
	struct port port;
	const struct waveform_ops *waveform;
	struct gpio_lines *lines;
	struct timer *timer;
	usec settled_at;
	struct moves moves;
	int next;
	enum expectation expects;
	enum port_result result; /* of the frame so far */
};

/* Returns false, with errno, if the line cannot be read. */
static bool check_expectation(struct gpio *gpio)
{
	unsigned levels;

	if (gpio->expects == EXPECT_NOTHING)
		return true;
	if (!gpio_lines_get(gpio->lines, &levels))
		return false;
	if ((gpio->expects == EXPECT_IDLE) == ((levels & DATA) != 0))
		return true;
	snprintf(
		gpio->port.reason, REASON_SIZE, "%s",
		gpio->expects == EXPECT_ACK
			? "no chip answers; check its power, and that clock and data are not swapped"
			: "the data line stays low; check the wiring and the board's power");
	gpio->result = PORT_NO_ANSWER;
	gpio->next = gpio->moves.ending;
	return true;
}

static enum port_result play(struct gpio *gpio)
{
	while (check_expectation(gpio)) {
		if (gpio->next == gpio->moves.count)
			return gpio->result;
		struct move move = gpio->moves.move[gpio->next++];

		if (!gpio_lines_set(gpio->lines, move.levels))
			break;
		gpio->expects = move.expects;
		if (move.hold_us) {
			/* The extra microsecond covers the clock's rounding. */
			timer_set(gpio->timer, clock_now() + move.hold_us + 1);
			return PORT_PENDING;
		}
	}
	return port_fail(&gpio->port, NULL, errno);
}

static void on_timer(void *data)
{
	struct gpio *gpio = data;
	enum port_result result = play(gpio);

	if (result != PORT_PENDING)
		gpio->port.notify(gpio->port.owner, result);
}

static enum port_result gpio_write(struct port *port, const struct frame *frame)
{
	struct gpio *gpio = (struct gpio *)port;

	gpio->next = gpio->moves.count = 0;
	gpio->expects = EXPECT_NOTHING;
	gpio->result = PORT_DONE;
	gpio->waveform->compose(frame, &gpio->moves);
	if (clock_now() >= gpio->settled_at)
		return play(gpio);
	timer_set(gpio->timer, gpio->settled_at);
	return PORT_PENDING;
}

static enum port_result gpio_open(struct port *port)
{
	struct gpio *gpio = (struct gpio *)port;

	gpio->waveform = gpio_waveform(port->config) == WAVEFORM_TWO_WIRE ? &two_wire : &three_wire;
	port->acknowledges = gpio->waveform->open_drain;
	gpio->timer = timer_new(TIMER_PACING, on_timer, gpio);
	gpio->moves = (struct moves){0};
	gpio->lines = gpio_lines_claim(port->config, gpio->waveform, port->reason);
	gpio->settled_at = clock_now() + SETTLING;
	return gpio->lines ? PORT_DONE : PORT_FAILED;
}

static enum port_result gpio_close(struct port *port)
{
	struct gpio *gpio = (struct gpio *)port;

	timer_free(gpio->timer);
	gpio_lines_release(gpio->lines);
	free(gpio->moves.move);
	return PORT_DONE;
}

const struct port_ops gpio_port = {
	.size = sizeof(struct gpio),
	.open = gpio_open,
	.write = gpio_write,
	.close = gpio_close,
};
