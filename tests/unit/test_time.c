/* Clocks, timers and the night, also when local time jumps. */
#include "rig.h"

#define NIGHT(keys) ONE_DISPLAY("night: {from: '22:00', to: '06:30', " keys "}")

static const char *text(void)
{
	return rig_display()->deck.current->strip.text;
}

static void advance_to(usec wall)
{
	fake_clock_advance(wall - clock_wall());
}

static void step_clock(usec by)
{
	fake_clock_set_wall(clock_wall() + by);
	hub_time_jumped(&hub);
}

static bool is_dim(void)
{
	rig_shown();
	return wires[0].modules[1].dim;
}

static void a_clock_changes_on_the_second_and_sleeps_between(void **state)
{
	rig_run(ONE_DISPLAY("refresh: 0"));
	rig_set("a", "{\"clock\": \"%M:%S\"}");
	advance_to(NOON + 7 * SECOND - 1);
	assert_string_equal(wires[0].modules[1].text, "00.06");
	advance_to(NOON + 7 * SECOND);
	assert_string_equal(wires[0].modules[1].text, "00.07");

	rig_set("a", "{\"clock\": true}");
	assert_string_equal(rig_shown(), "12.00");
	fake_clock_wakeups = 0;
	advance_to(NOON + HOUR);
	assert_string_equal(wires[0].modules[1].text, "13.00");
	assert_int_equal(fake_clock_wakeups, 60);
}

static void a_countdown_rounds_up_and_stays_at_zero(void **state)
{
	static const struct {
		usec left;
		const char *text;
	} moments[] = {
		{2 * HOUR, "2h00"},	    {119 * MINUTE + 1, "2h00"}, {119 * MINUTE, "1h59"},
		{100 * MINUTE + 1, "1h41"}, {100 * MINUTE, "1h40"},	{5999 * SECOND + 1, "1h40"},
		{5999 * SECOND, "99:59"},   {89 * SECOND + 1, "01:30"}, {1, "00:01"},
	};

	rig_run(ONE_DISPLAY(""));
	rig_set("tea", "{\"countdown\": \"2h\"}");
	usec end = clock_wall() + 2 * HOUR;
	for (size_t i = 0; i < COUNT(moments); i++) {
		advance_to(end - moments[i].left);
		assert_string_equal(text(), moments[i].text);
	}
	assert_string_equal(rig_take_events(), "");
	advance_to(end);
	assert_string_equal(rig_take_events(), "countdown_done:tea ");
	fake_clock_advance(DAY);
	assert_string_equal(rig_shown(), "00.00");
	assert_string_equal(rig_take_events(), "");
}

static void a_hidden_countdown_ends_on_time_and_again_when_renewed(void **state)
{
	rig_run(ONE_DISPLAY("pages: {top: {number: 1, priority: 9}}"));
	for (int round = 0; round < 2; round++) {
		rig_set("tea", "{\"countdown\": 90}");
		fake_clock_advance(90 * SECOND - 1);
		assert_string_equal(rig_take_events(), "");
		fake_clock_advance(1);
		assert_string_equal(rig_take_events(), "countdown_done:tea ");
	}
}

static void a_stopwatch_rounds_down(void **state)
{
	rig_run(ONE_DISPLAY(""));
	rig_set("a", "{\"stopwatch\": \"01:39:58\"}");
	fake_clock_advance(2 * SECOND - 1);
	assert_string_equal(text(), "99:59");
	fake_clock_advance(MINUTE);
	assert_string_equal(text(), "1h40");
	fake_clock_advance(1);
	assert_string_equal(text(), "1h41");
}

static void a_step_of_the_clock_moves_clocks_and_moments_but_no_duration(void **state)
{
	rig_run(ONE_DISPLAY(""));
	rig_set("a", "{\"countdown\": 60, \"ttl\": 70}");
	step_clock(400 * DAY);
	fake_clock_advance(10 * SECOND);
	step_clock(-400 * DAY - HOUR);
	assert_string_equal(rig_shown(), "00.50");
	assert_string_equal(rig_take_events(), "");

	rig_set("a", "{\"clock\": true}");
	assert_string_equal(rig_shown(), "11.00");
	step_clock(HOUR + 5 * MINUTE);
	assert_string_equal(wires[0].modules[1].text, "12.05");

	rig_set("a", "{\"countdown\": \"2026-01-15T13:15:10+01:00\"}");
	assert_string_equal(rig_shown(), "10.00");
	step_clock(HOUR);
	assert_string_equal(rig_shown(), "00.00");
	assert_string_equal(rig_take_events(), "countdown_done:a ");
}

static void daylight_saving_and_a_new_zone_correct_a_clock(void **state)
{
	const usec spring = 1774746000 * SECOND; /* 2026-03-29 01:00 UTC */

	rig_set_zone("Europe/Berlin");
	fake_clock_set_wall(spring - 30 * SECOND);
	rig_run(ONE_DISPLAY("pages: {a: {clock: true}}"));
	assert_string_equal(rig_shown(), "01.59");
	advance_to(spring);
	assert_string_equal(rig_shown(), "03.00");
	rig_set_zone("Asia/Kathmandu");
	hub_time_jumped(&hub);
	assert_string_equal(rig_shown(), "06.45");
}

static void the_night_dims_across_midnight(void **state)
{
	rig_run(NIGHT("brightness: 50"));
	for (usec noon = NOON; noon < NOON + 3 * DAY; noon += DAY) {
		advance_to(noon + 10 * HOUR - SECOND);
		assert_false(is_dim());
		advance_to(noon + 10 * HOUR);
		assert_true(is_dim());
		advance_to(noon + 18 * HOUR + 30 * MINUTE - SECOND);
		assert_true(is_dim());
		advance_to(noon + 18 * HOUR + 30 * MINUTE);
		assert_false(is_dim());
	}
}

static void a_night_within_one_day_can_switch_off(void **state)
{
	rig_run(ONE_DISPLAY(
		"night: {from: '13:00', to: '14:00', state: off}, pages: {a: {number: 1}}"));
	advance_to(NOON + HOUR);
	assert_string_equal(rig_shown(), "    ");
	advance_to(NOON + 2 * HOUR);
	assert_string_equal(rig_shown(), "   1");
}

static void a_light_request_wins_until_that_night_ends(void **state)
{
	rig_run(NIGHT("brightness: 50"));
	advance_to(NOON + 11 * HOUR);
	rig_light("{\"brightness\": 100}");
	advance_to(NOON + 18 * HOUR);
	assert_false(is_dim());
	advance_to(NOON + DAY + 10 * HOUR);
	assert_true(is_dim());
}

static void the_night_ends_by_local_time_when_the_clocks_go_forward(void **state)
{
	const usec spring = 1774746000 * SECOND; /* 03:00 summer time */

	rig_set_zone("Europe/Berlin");
	fake_clock_set_wall(spring - 3 * HOUR);
	rig_run(NIGHT("brightness: 50"));
	advance_to(spring + 3 * HOUR + 29 * MINUTE);
	assert_true(is_dim());
	advance_to(spring + 3 * HOUR + 30 * MINUTE);
	assert_false(is_dim());
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(a_clock_changes_on_the_second_and_sleeps_between),
		RIG_TEST(a_countdown_rounds_up_and_stays_at_zero),
		RIG_TEST(a_hidden_countdown_ends_on_time_and_again_when_renewed),
		RIG_TEST(a_stopwatch_rounds_down),
		RIG_TEST(a_step_of_the_clock_moves_clocks_and_moments_but_no_duration),
		RIG_TEST(daylight_saving_and_a_new_zone_correct_a_clock),
		RIG_TEST(the_night_dims_across_midnight),
		RIG_TEST(a_night_within_one_day_can_switch_off),
		RIG_TEST(a_light_request_wins_until_that_night_ends),
		RIG_TEST(the_night_ends_by_local_time_when_the_clocks_go_forward),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
