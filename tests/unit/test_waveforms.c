/* The GPIO port on the fake clock, with a slow TM1637 board in the place of the lines. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "bus/ports/gpio_lines.h"
#include "fake_clock.h"

enum {
	RISE_US = 150,	/* allowed for a released line, with 10 nF on it */
	LEVEL_US = 100, /* the least that works on such boards */
	LATE_US = 70,	/* how late a real timer fires */
};

static struct gpio_lines {
	bool absent, shorted;
	bool two_wire;
	unsigned levels; /* the host's */
	usec clock_at, data_at, shortest;
	bool started, acknowledging;
	int bits, byte;
	char heard[4096];
} board;

static struct bus_config bus;
static struct port *port;
static enum port_result result;

static bool data_is_high(void)
{
	return (board.levels & DATA) && !board.acknowledging && !board.shorted;
}

static void assert_settled(void)
{
	usec clock = clock_now() - board.clock_at, data = clock_now() - board.data_at;

	assert_true(clock >= (board.levels & CLOCK ? RISE_US : LEVEL_US));
	assert_true(data >= (data_is_high() ? RISE_US : LEVEL_US));
}

static void move_clock(void)
{
	if (!(board.levels & CLOCK))
		board.byte |= data_is_high() << board.bits++;
	else if (board.bits >= 8)
		board.acknowledging = board.started && board.bits == 8;
	if ((board.levels & CLOCK) && board.acknowledging)
		text_append(board.heard, sizeof(board.heard), "%02X ", board.byte);
	if ((board.levels & CLOCK) && board.bits == 9)
		board.bits = board.byte = 0;
	board.clock_at = clock_now();
}

static void start_or_stop(void)
{
	if (board.started)
		text_append(board.heard, sizeof(board.heard), "| ");
	board.started = (board.levels & DATA) && !board.absent;
	board.bits = board.byte = 0;
}

static void move_two_wire(unsigned levels)
{
	unsigned moved = levels ^ board.levels;
	bool was_high = data_is_high();

	assert_true(moved == CLOCK || moved == DATA);
	/* All that the chip acts on happens between settled levels. */
	if (moved == CLOCK || (board.levels & CLOCK))
		assert_settled();
	if (moved == CLOCK)
		move_clock();
	else if (board.levels & CLOCK)
		start_or_stop();
	else if (!(levels & DATA))
		assert_true(clock_now() > board.clock_at);
	board.levels = levels;
	if (data_is_high() != was_high)
		board.data_at = clock_now();
}

static void move_three_wire(unsigned levels)
{
	if ((board.levels & ~levels & CLOCK) && !(levels & ENABLE))
		text_append(board.heard, sizeof(board.heard), "%d", (levels & DATA) != 0);
	board.shortest = MIN(board.shortest, clock_now() - board.clock_at);
	board.clock_at = clock_now();
	board.levels = levels;
}

struct gpio_lines *gpio_lines_claim(const struct bus_config *config,
				    const struct waveform_ops *waveform, char reason[REASON_SIZE])
{
	board.two_wire = waveform->open_drain;
	board.levels = waveform->idle;
	board.clock_at = board.data_at = clock_now();
	board.shortest = NEVER;
	reason[0] = 0;
	return &board;
}

void gpio_lines_release(struct gpio_lines *lines)
{
}

bool gpio_lines_set(struct gpio_lines *lines, unsigned levels)
{
	if (levels != board.levels)
		(board.two_wire ? move_two_wire : move_three_wire)(levels);
	return true;
}

bool gpio_lines_get(struct gpio_lines *lines, unsigned *levels)
{
	assert_settled();
	*levels = (board.levels & CLOCK) | (data_is_high() ? DATA : 0);
	return true;
}

static void on_port(void *owner, enum port_result outcome)
{
	result = outcome;
}

static int set_up(void **state)
{
	fake_clock_reset(0);
	board = (struct gpio_lines){0};
	bus = (struct bus_config){.lines = {[LINE_CLOCK] = "1", [LINE_DATA] = "2"}};
	port = xcalloc(1, gpio_port.size);
	*port = (struct port){.config = &bus, .notify = on_port};
	return 0;
}

static int tear_down(void **state)
{
	gpio_port.close(port);
	free(port);
	return 0;
}

/* Only timers move the fake clock, so a port that waited by itself would never end. */
static enum port_result send_frame(const struct frame *frame)
{
	result = gpio_port.write(port, frame);
	for (int i = 0; i < SECOND && result == PORT_PENDING; i++)
		fake_clock_advance(1);
	return result;
}

#define SEND(...) \
	send_frame(&(struct frame){(uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__})})

static usec lateness(void)
{
	return LATE_US;
}

static void every_byte_is_heard_with_no_level_too_short(void **state)
{
	gpio_port.open(port);
	assert_true(port->acknowledges);
	for (int byte = 0; byte < 256; byte++) {
		AUTO_FREE char *expected = xformat("%02X %02X | ", byte, byte ^ 0x81);

		board.heard[0] = 0;
		assert_int_equal(SEND(byte, byte ^ 0x81), PORT_DONE);
		assert_string_equal(board.heard, expected);
		assert_int_equal(board.levels, CLOCK | DATA);
	}
}

static usec time_picture(uint8_t cell)
{
	usec start = clock_now();

	SEND(0x40);
	SEND(0xC0, cell, cell, cell, cell);
	SEND(0x8F);
	return clock_now() - start;
}

static void four_digits_take_about_30_ms_with_late_timers(void **state)
{
	gpio_port.open(port);
	fake_clock_advance(SECOND);
	/* Bits that alternate take longest. */
	assert_in_range(time_picture(0x55), 15 * MILLISECOND, 19 * MILLISECOND);
	fake_clock_lateness = lateness;
	assert_in_range(time_picture(0x55), 20 * MILLISECOND, 31 * MILLISECOND);
	assert_in_range(time_picture(0x7F), 20 * MILLISECOND, 29 * MILLISECOND);
}

static void a_missing_ack_ends_the_frame_and_leaves_the_lines_at_rest(void **state)
{
	gpio_port.open(port);
	fake_clock_advance(SECOND);
	board.absent = true;
	usec start = clock_now();
	assert_int_equal(SEND(0xC0, 1, 2, 3, 4), PORT_NO_ANSWER);
	assert_non_null(strstr(port->reason, "no chip answers"));
	assert_int_equal(board.levels, CLOCK | DATA);
	assert_in_range(clock_now() - start, 0, 4 * MILLISECOND);

	board.absent = false;
	assert_int_equal(SEND(0x40), PORT_DONE);
	assert_string_equal(board.heard, "40 | ");
}

static void a_data_line_that_stays_low_is_no_ack(void **state)
{
	board.shorted = true;
	gpio_port.open(port);
	assert_int_equal(SEND(0x40), PORT_NO_ANSWER);
	assert_non_null(strstr(port->reason, "stays low"));
}

static void a_chip_that_was_left_in_an_ack_is_freed(void **state)
{
	board.started = board.acknowledging = true;
	board.bits = 9;
	gpio_port.open(port);
	assert_int_equal(SEND(0x40), PORT_NO_ANSWER);
	assert_int_equal(SEND(0x40), PORT_DONE);
	assert_string_equal(board.heard, "| 40 | ");
}

static void three_wires_are_clocked_at_10_khz_at_most(void **state)
{
	strcpy(bus.lines[LINE_ENABLE], "0");
	gpio_port.open(port);
	assert_false(port->acknowledges);
	assert_int_equal(send_frame(&(struct frame){(uint8_t[]){0xFA, 0x31}, 2, .skip_bits = 4}),
			 PORT_DONE);
	assert_string_equal(board.heard, "101000110001");
	assert_in_range(board.shortest, 50, 52);
	assert_int_equal(board.levels, ENABLE);
}

#define TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(every_byte_is_heard_with_no_level_too_short),
		TEST(four_digits_take_about_30_ms_with_late_timers),
		TEST(a_missing_ack_ends_the_frame_and_leaves_the_lines_at_rest),
		TEST(a_data_line_that_stays_low_is_no_ack),
		TEST(a_chip_that_was_left_in_an_ack_is_freed),
		TEST(three_wires_are_clocked_at_10_khz_at_most),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
