/* The fake wire aborts on a short gap, so every test here also proves that there was none. */
#include "chains.h"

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

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(random_traffic_is_paced_fair_and_ends_on_the_newest),
		RIG_TEST(reloads_unplugging_and_restarts_cut_no_gap),
		RIG_TEST(a_saturated_chain_runs_at_the_limit_of_the_wire),
		RIG_TEST(a_value_reaches_an_idle_wire_in_the_same_call),
		RIG_TEST(usb_gets_two_milliseconds_more_unless_the_gap_is_given),
		RIG_TEST(a_port_that_stops_draining_goes_offline_and_comes_back),
		RIG_TEST(an_idle_display_sleeps_between_refreshes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
