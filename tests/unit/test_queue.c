/* Who gets the wire next. */
#include "chains.h"

static void a_burst_costs_two_frames(void **state)
{
	rig_run(ONE_DISPLAY(""));
	long before = wires[0].frames;
	for (int i = 1; i <= 1000; i++)
		set_number(0, i);
	assert_string_equal(rig_shown(), "1000");
	assert_int_equal(wires[0].frames - before, 2);
	assert_int_equal(rig_display()->bus->queue.meter.replaced, 998);
}

static void a_value_overtakes_the_first_drawing_of_a_long_chain(void **state)
{
	run_chains(1, 254, 0, "");
	set_number(253, 7);
	fake_clock_advance(6 * frame_time(9600));
	assert_true(shows(0, 253, 7));
}

static void a_notification_is_next_on_a_saturated_chain(void **state)
{
	struct error error = {0};

	run_chains(1, 254, 2, "refresh: 0");
	saturate(254, 5 * SECOND);
	for (int i = 0; i < 254; i += 23) {
		saturate(254, 100 * MILLISECOND);
		assert_true(display_notify(hub.displays[i], "-1", &error));
		fake_clock_advance(frame_time(38400) + 2);
		assert_true(shows(0, i, -1));
	}
}

static void a_flood_of_notifications_starves_nobody(void **state)
{
	struct error error = {0};
	char payload[64];

	run_chains(1, 20, 2, "");
	fake_clock_advance(SECOND);
	for (int step = 0; step < 2000; step++) {
		snprintf(payload, sizeof(payload), "{\"id\": \"a\", \"number\": %d}", step);
		assert_true(display_notify(hub.displays[step % 10], payload, &error));
		for (int i = 10; step == 100 && i < 20; i++)
			set_number(i, i);
		fake_clock_advance(200);
	}
	for (int i = 10; i < 20; i++)
		assert_true(shows(0, i, i));
}

static void every_notification_of_a_broadcast_gets_its_whole_turn(void **state)
{
	struct error error = {0};
	int seen_for[200] = {0};

	run_chains(1, 200, 0, "");
	fake_clock_advance(10 * SECOND);
	for (int i = 0; i < 200; i++)
		assert_true(display_notify(hub.displays[i], "{\"number\": 7, \"duration\": 1}",
					   &error));
	for (int step = 0; step < 100; step++) {
		fake_clock_advance(SECOND / 10);
		for (int i = 0; i < 200; i++)
			seen_for[i] += shows(0, i, 7);
	}
	for (int i = 0; i < 200; i++)
		assert_true(seen_for[i] >= 9 && !shows(0, i, 7));
}

static void a_notification_behind_commands_is_still_shown(void **state)
{
	rig_run(ONE_DISPLAY(""));
	for (int i = 0; i < 250; i++)
		rig_command("{\"command\": \"save\", \"slot\": 3}");
	rig_notify("{\"number\": 7, \"duration\": \"500ms\"}");
	fake_clock_advance(1200 * MILLISECOND);
	assert_string_equal(rig_shown(), "   7");
	fake_clock_advance(300 * MILLISECOND);
	assert_string_equal(rig_shown(), "    ");
}

static void the_halves_of_a_joined_display_go_out_together(void **state)
{
	rig_run(ONE_BUS "displays: {d: {model: sc4dlitea, bus: b, uid: [1, 2]},"
			"           other: {model: sc4dlitea, bus: b, uid: 3}}");
	long first = wires[0].frames;
	for (int i = 0; i < 2000; i++) {
		set_number(0, (1000 + i) * 10001);
		set_number(1, i);
		fake_clock_advance(300);
	}
	fake_clock_advance(SECOND);
	assert_in_range(wires[0].frames - first, 100, COUNT(wires[0].log));
	for (const struct logged_frame *frame = wires[0].log + first;
	     frame < wires[0].log + wires[0].frames; frame++) {
		if (frame->bytes[0] != 1)
			continue;
		assert_int_equal(frame[1].bytes[0], 2);
		assert_memory_equal(frame->bytes + 1, frame[1].bytes + 1, 5);
	}
}

static void commands_keep_their_place_among_pictures(void **state)
{
	rig_run(ONE_DISPLAY(""));
	rig_set("main", "1");
	const struct logged_frame *log = wires[0].log + wires[0].frames;
	rig_set("main", "8");
	rig_command("{\"command\": \"save\", \"slot\": 3}");
	rig_set("main", "7");
	rig_command("{\"command\": \"save\", \"slot\": 4}");
	fake_clock_advance(SECOND);
	assert_memory_equal(log[0].bytes, "\1a\0\0\0\xF7", 6);
	assert_memory_equal(log[1].bytes, "\1s\3", 3);
	assert_memory_equal(log[2].bytes, "\1a\0\0\0\x23", 6);
	assert_memory_equal(log[3].bytes, "\1s\4", 3);
	assert_ptr_equal(wires[0].log + wires[0].frames, log + 4);
}

static void a_scroll_on_a_busy_bus_skips_no_step(void **state)
{
	const struct fake_module *module = &wires[0].modules[1];
	char seen[256] = "";

	run_chains(1, 100, 0, "refresh: 0, pages: {a: {text: '1234567'}}");
	for (long pictures = 0; pictures < 7; pictures++) {
		while (module->pictures == pictures)
			fake_clock_advance(10 * MILLISECOND);
		text_append(seen, sizeof(seen), "%s|", module->text);
	}
	assert_string_equal(seen, "   1|  12| 123|1234|2345|3456|4567|");
}

static void a_scroll_that_waits_for_the_wire_does_not_spin(void **state)
{
	rig_run(ONE_DISPLAY(""));
	rig_set("main", "1234567");
	fake_clock_advance(300 * MILLISECOND - 5);
	for (int i = 0; i < 100; i++)
		rig_command("toggle_dim");
	fake_clock_wakeups = 0;
	fake_clock_advance(300 * MILLISECOND);
	assert_in_range(fake_clock_wakeups, 50, 150);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(a_burst_costs_two_frames),
		RIG_TEST(a_value_overtakes_the_first_drawing_of_a_long_chain),
		RIG_TEST(a_notification_is_next_on_a_saturated_chain),
		RIG_TEST(a_flood_of_notifications_starves_nobody),
		RIG_TEST(every_notification_of_a_broadcast_gets_its_whole_turn),
		RIG_TEST(a_notification_behind_commands_is_still_shown),
		RIG_TEST(the_halves_of_a_joined_display_go_out_together),
		RIG_TEST(commands_keep_their_place_among_pictures),
		RIG_TEST(a_scroll_on_a_busy_bus_skips_no_step),
		RIG_TEST(a_scroll_that_waits_for_the_wire_does_not_spin),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
