/* How a bus or a panel ends, at a stop or a reload. */
#include "chains.h"

static void a_port_that_is_stuck_does_not_hold_up_the_stop(void **state)
{
	wires[0].usb = true;
	rig_run(ONE_DISPLAY(""));
	wires[0].lag = DAY;
	rig_set("main", "1");
	usec start = clock_now();
	rig_stop();
	assert_in_range(clock_now() - start, 0, 3 * SECOND);
}

static void a_long_queue_of_commands_does_not_hold_up_the_stop(void **state)
{
	rig_run("buses: {b: {type: serial, device: /wire/0, gap: 1s}}\n"
		"displays: {d: {model: sc4dlitea, bus: b, uid: 1, on_stop: mark}}");
	for (int i = 0; i < 200; i++)
		rig_command("{\"command\": \"save\", \"slot\": 3}");
	usec start = clock_now();
	rig_stop();
	assert_in_range(clock_now() - start, 5 * SECOND, 9 * SECOND);
	assert_string_equal(wires[0].modules[1].text, "----");
}

static void a_stop_during_a_reopening_still_draws_on_stop(void **state)
{
	rig_run(ONE_DISPLAY(""));
	rig_set("main", "1234");
	rig_configure("buses: {b: {type: serial, device: /wire/0, baud: 19200}}\n"
		      "displays: {d: {model: sc4dlitea, bus: b, uid: 1}}");
	hub_start(&hub);
	rig_stop();
	assert_string_equal(wires[0].modules[1].text, "    ");
}

static void what_a_reload_replaced_never_lands_on_its_successor(void **state)
{
	static const char *const successors[] = {"sc4dlitea, uid: [1, 2]", "mr400"};

	for (size_t i = 0; i < COUNT(successors); i++) {
		AUTO_FREE char *yaml =
			xformat(ONE_BUS "displays: {e: {bus: b, model: %s}}", successors[i]);

		rig_run(ONE_DISPLAY("on_stop: mark"));
		for (int j = 0; j < 100; j++)
			rig_command("{\"command\": \"unsigned\", \"value\": 9}");
		long first = wires[0].frames;
		rig_run(yaml);
		fake_clock_advance(SECOND);
		/* Only the successor's own blank: set-up and picture twice, or five bytes. */
		assert_int_equal(wires[0].frames - first, i == 0 ? 4 : 1);
		rig_stop();
	}
}

#define TURNED(addresses) \
	"{model: ht16k33, bus: b, board: digits, upside_down: true, address: " addresses "}"
#define I2C_DISPLAYS "buses: {b: {type: i2c, device: /wire/0}}\ndisplays: "

static usec no_gap(const struct frame *frame)
{
	return 0;
}

/* Upside down, a module lights the point that follows its left neighbour's last digit. */
static void a_point_does_not_land_on_a_module_that_another_display_took(void **state)
{
	wires[0].gap_after = no_gap;
	rig_run(I2C_DISPLAYS "{d: " TURNED("[0x70, 0x71]") "}");
	rig_set("main", "1234.5678");
	fake_clock_advance(SECOND);

	long first = wires[0].frames;
	rig_run(I2C_DISPLAYS "{e: " TURNED("0x71") "}");
	for (long i = first; i < wires[0].frames; i++)
		for (int at = 1; at < wires[0].log[i].length; at++)
			assert_int_equal(wires[0].log[i].bytes[at], 0);
	assert_true(wires[0].frames > first);
}

/* The fake wire asserts that it is never open twice. */
static void a_bus_waits_for_the_one_whose_name_it_took(void **state)
{
	rig_run(ONE_DISPLAY(""));
	rig_set("main", "1234");
	rig_run("buses: {b: {type: serial, device: /wire/0-by-another-name, baud: 38400}}\n"
		"displays: {d: {model: sc4dlitea, bus: b, uid: 1}}");
	assert_string_equal(rig_shown(), "1234");
	assert_int_equal(wires[0].opens, 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(a_port_that_is_stuck_does_not_hold_up_the_stop),
		RIG_TEST(a_long_queue_of_commands_does_not_hold_up_the_stop),
		RIG_TEST(a_stop_during_a_reopening_still_draws_on_stop),
		RIG_TEST(what_a_reload_replaced_never_lands_on_its_successor),
		RIG_TEST(a_point_does_not_land_on_a_module_that_another_display_took),
		RIG_TEST(a_bus_waits_for_the_one_whose_name_it_took),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
