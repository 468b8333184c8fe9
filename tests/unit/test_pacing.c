/* The fake wire aborts on a short gap, so every test here also proves that there was none. */
#include <string.h>

#include "rig.h"

enum {
	BUSES = 3
};

static const int bauds[BUSES] = {9600, 19200, 38400};

static int uid_of(int index)
{
	return index + 1 + (index >= 29);
}

/* Displays are named by bus and index, as in d0_17. The caller frees. */
static char *chains(int buses, int modules, int first_baud, const char *keys)
{
	char *yaml;
	size_t length;
	FILE *out = xopen_text(&yaml, &length);

	fputs("buses:\n", out);
	for (int bus = 0; bus < buses; bus++)
		fprintf(out, "  b%d: {type: serial, device: /wire/%d, baud: %d}\n", bus, bus,
			bauds[(first_baud + bus) % BUSES]);
	fputs("displays:\n", out);
	for (int bus = 0; bus < buses; bus++)
		for (int i = 0; i < modules; i++)
			fprintf(out, "  d%d_%d: {model: sc4dlitea, bus: b%d, uid: %d, %s}\n", bus,
				i, bus, uid_of(i), keys);
	fclose(out);
	return yaml;
}

static void run_chains(int buses, int modules, int first_baud, const char *keys)
{
	AUTO_FREE char *yaml = chains(buses, modules, first_baud, keys);

	rig_run(yaml);
}

static void set_number(size_t display, int number)
{
	struct error error = {0};
	char text[16];

	snprintf(text, sizeof(text), "%d", number);
	assert_true(display_set_page(hub.displays[display], "main", text, &error));
}

static bool shows(int bus, int index, int number)
{
	char text[16];

	snprintf(text, sizeof(text), "%4d", number);
	return strcmp(wires[bus].modules[uid_of(index)].text, text) == 0;
}

static usec frame_time(int baud)
{
	return 60 * SECOND / baud + (baud == 9600 ? 10 : baud == 19200 ? 5 : 3) * MILLISECOND;
}

static usec some_lateness(void)
{
	return random_below(20) ? random_below(100) : random_below(3000);
}

enum {
	MODULES = 40
};

struct traffic {
	int wanted[BUSES * MODULES];
	usec waiting_since[BUSES * MODULES];
};

static void check_nobody_starves(struct traffic *traffic)
{
	for (int i = 0; i < BUSES * MODULES; i++) {
		int bus = i / MODULES;
		/* A round of everybody, with set-up bytes, upkeep, urgent turns and lateness. */
		usec limit = frame_time(bauds[bus]) * MODULES * 4;

		if (shows(bus, i % MODULES, traffic->wanted[i]))
			traffic->waiting_since[i] = NEVER;
		if (traffic->waiting_since[i] == NEVER)
			continue;
		usec since = MAX(traffic->waiting_since[i],
				 wires[bus].modules[uid_of(i % MODULES)].drawn_at);
		assert_true(clock_now() - since <= limit);
	}
}

static void random_traffic(struct traffic *traffic, int steps)
{
	for (int step = 0; step < steps; step++) {
		/* Half of it goes to one hog on each bus. */
		int display = random_below(BUSES) * MODULES +
			      (random_below(2) ? 0 : random_below(MODULES));
		struct wire *wire = &wires[display / MODULES];

		wire->write_cost = random_below(10) ? 20 : random_below(4000);
		if (wire->usb && random_below(200) == 0)
			wire->lag = 20 * MILLISECOND + random_below(5000);
		traffic->wanted[display] = random_below(10999) - 999;
		traffic->waiting_since[display] = MIN(traffic->waiting_since[display], clock_now());
		set_number(display, traffic->wanted[display]);
		fake_clock_advance(random_below(100) ? random_below(1500) : random_below(300000));
		if (step % 50 == 0)
			check_nobody_starves(traffic);
	}
}

static void random_traffic_is_paced_fair_and_ends_on_the_newest(void **state)
{
	for (int seed = 1; seed <= 6; seed++) {
		struct traffic traffic;

		random_seed(seed);
		fake_clock_lateness = some_lateness;
		wires[seed % BUSES].usb = seed > 3;
		run_chains(BUSES, MODULES, 0, "refresh: 7s");
		for (int i = 0; i < BUSES * MODULES; i++) {
			set_number(i, traffic.wanted[i] = i);
			traffic.waiting_since[i] = clock_now();
		}
		random_traffic(&traffic, 15000);
		fake_clock_advance(3 * SECOND);
		for (int i = 0; i < BUSES * MODULES; i++)
			assert_true(shows(i / MODULES, i % MODULES, traffic.wanted[i]));
		rig_stop();
	}
}

static void reloads_unplugging_and_restarts_cut_no_gap(void **state)
{
	random_seed(7);
	fake_clock_lateness = some_lateness;
	run_chains(BUSES, 6, 0, "");
	for (int step = 0; step < 20000; step++) {
		int dice = random_below(300);

		if (dice == 0)
			rig_stop();
		if (dice < 6) {
			AUTO_FREE char *yaml = chains(1 + random_below(BUSES), 1 + random_below(6),
						      random_below(2), "");
			rig_configure(yaml);
			hub_start(&hub);
		} else if (dice == 6) {
			wire_unplug(&wires[random_below(BUSES)]);
		} else if (dice < 20) {
			wires[random_below(BUSES)].unplugged = false;
		}
		set_number(random_below((int)hub.display_count), random_below(10000));
		fake_clock_advance(random_below(8000));
	}
	for (int bus = 0; bus < BUSES; bus++)
		wires[bus].unplugged = false;
	run_chains(BUSES, 6, 0, "");
	for (int i = 0; i < BUSES * 6; i++)
		set_number(i, i);
	fake_clock_advance(3 * SECOND);
	for (int i = 0; i < BUSES * 6; i++)
		assert_true(shows(i / 6, i % 6, i));
}

static void saturate(int modules, usec time)
{
	static int number;

	for (usec end = clock_now() + time; clock_now() < end; fake_clock_advance(200))
		number++, set_number(number % modules, number % 9973);
}

static void a_saturated_chain_runs_at_the_limit_of_the_wire(void **state)
{
	static const double limits[BUSES] = {61.5, 123.1, 219.2};

	for (int i = 0; i < BUSES; i++) {
		run_chains(1, 254, i, "refresh: 0");
		fake_clock_advance(10 * SECOND);
		long before = wires[0].frames;
		saturate(254, 10 * SECOND);
		assert_float_equal((float)(wires[0].frames - before) / 10, limits[i], 0.2);
		rig_stop();
	}
}

static void a_value_reaches_an_idle_wire_in_the_same_call(void **state)
{
	rig_run(ONE_DISPLAY(""));
	rig_set("main", "12.5");
	assert_string_equal(wires[0].modules[1].text, " 12.5");
}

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
	for (const struct frame *frame = wires[0].log + first;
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
	const struct frame *log = wires[0].log + wires[0].frames;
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

static void usb_gets_two_milliseconds_more_unless_the_gap_is_given(void **state)
{
	static const char *const gaps[] = {"", ", gap: 3ms"};

	wires[0].usb = true;
	for (int given = 0; given < 2; given++) {
		AUTO_FREE char *yaml =
			xformat("buses: {b: {type: serial, device: /wire/0, baud: 38400%s}}\n"
				"displays: {d: {model: sc4dlitea, bus: b, uid: 1}}",
				gaps[given]);
		rig_run(yaml);
		rig_set("main", "1");
		usec end = wires[0].ends_at;
		rig_set("main", "2");
		assert_string_equal(rig_shown(), "   2");
		assert_in_range(wires[0].started_at - end, given ? 3000 : 5000,
				given ? 3002 : 5002);
	}
	assert_int_equal(wires[0].opens, 1);
}

static void a_port_that_stops_draining_goes_offline_and_comes_back(void **state)
{
	wires[0].usb = true;
	rig_run(ONE_DISPLAY("refresh: 0"));
	wires[0].lag = 30 * SECOND;
	rig_set("main", "1");
	rig_set("main", "2");
	fake_clock_wakeups = 0;
	fake_clock_advance(29 * SECOND);
	assert_string_equal(display_fault(rig_display()), "it has stopped taking data");
	assert_in_range(fake_clock_wakeups, 1, 100);
	fake_clock_advance(3 * SECOND);
	assert_null(display_fault(rig_display()));
	assert_string_equal(rig_shown(), "   2");
}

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

static void an_idle_display_sleeps_between_refreshes(void **state)
{
	rig_run(ONE_DISPLAY(""));
	rig_set("main", "1");
	fake_clock_wakeups = 0;
	long before = wires[0].frames;
	fake_clock_advance(10 * MINUTE + SECOND);
	assert_int_equal(wires[0].frames - before, 20);
	assert_int_equal(fake_clock_wakeups, 20);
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

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(random_traffic_is_paced_fair_and_ends_on_the_newest),
		RIG_TEST(reloads_unplugging_and_restarts_cut_no_gap),
		RIG_TEST(a_saturated_chain_runs_at_the_limit_of_the_wire),
		RIG_TEST(a_value_reaches_an_idle_wire_in_the_same_call),
		RIG_TEST(a_burst_costs_two_frames),
		RIG_TEST(a_value_overtakes_the_first_drawing_of_a_long_chain),
		RIG_TEST(a_notification_is_next_on_a_saturated_chain),
		RIG_TEST(a_flood_of_notifications_starves_nobody),
		RIG_TEST(the_halves_of_a_joined_display_go_out_together),
		RIG_TEST(commands_keep_their_place_among_pictures),
		RIG_TEST(usb_gets_two_milliseconds_more_unless_the_gap_is_given),
		RIG_TEST(a_port_that_stops_draining_goes_offline_and_comes_back),
		RIG_TEST(a_port_that_is_stuck_does_not_hold_up_the_stop),
		RIG_TEST(a_long_queue_of_commands_does_not_hold_up_the_stop),
		RIG_TEST(an_idle_display_sleeps_between_refreshes),
		RIG_TEST(every_notification_of_a_broadcast_gets_its_whole_turn),
		RIG_TEST(a_notification_behind_commands_is_still_shown),
		RIG_TEST(what_a_reload_replaced_never_lands_on_its_successor),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
