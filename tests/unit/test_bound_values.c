/* What a bound page makes of a message: its value, or dashes with the reason. */
#include <string.h>

#include "config/load.h"
#include "sensors.h"

#define DASHES "----"

/* A page p on the topic t gets the first payload, and then the second. */
struct example {
	const char *keys, *first, *second, *text, *problem;
};

static void check(const struct example *examples, size_t count)
{
	for (const struct example *each = examples; each < examples + count; each++) {
		AUTO_FREE char *yaml = xformat(PAGES("p: {topic: t, %s}"), each->keys);

		rig_run(yaml);
		fake_clock_set_wall(NOON);
		if (each->first)
			rig_publish("t", each->first);
		rig_publish("t", each->second);
		if (strcmp(page_text("p"), each->text) != 0 ||
		    (each->problem ? !strstr(page_problem("p"), each->problem)
				   : *page_problem("p")))
			fail_msg("{%s} and %s give %s and \"%s\"", each->keys, each->second,
				 page_text("p"), page_problem("p"));
		rig_stop();
	}
}

static void an_older_value_never_stays(void **state)
{
	static const struct example examples[] = {
		{"path: a", "{\"a\":21.5}", "{\"a\":34.5", DASHES, "ends too soon"},
		{"path: a", "{\"a\":21.5}", "{\"a\":30.5,\"b\":ovf}", DASHES, "bad JSON"},
		{"path: a", "{\"a\":21.5}", "\"a\":30.5}", DASHES, "not JSON"},
		{"path: a", "{\"a\":21.5}", "offline", DASHES, "not JSON"},
		{"path: a", "{\"a\":21.5}", "\xFF\xFE{", DASHES, "UTF-16"},
		{"path: a", "{\"a\":21.5}", "{\"a\":null}", DASHES, "the value is null"},
		{"path: a", "{\"a\":21.5}", "{\"a\":13,\"m\":\"Acme\\u0000\"}", "13"},
		{"path: a", "{\"a\":21.5}", "{\"b\":1}", "21.5"},
		{"as: time", "2030-01-31T18:00:00Z", "0001-01-01T00:00:00Z", DASHES,
		 "stands for no time"},
		{"as: countdown", "90", "1970-01-01T00:00:00", DASHES, "stands for no time"},
		{"path: a", "{\"a\":", "{\"a\":1}", "1"},
		{"path: a, where: {id: 5}", "{\"id\":5,\"a\":1}", "unavailable", DASHES,
		 "unavailable"},
		{"path: a, where: {id: 5}", "{\"id\":5,\"a\":1}", "{\"id\":5,\"a\":x}", DASHES,
		 "JSON"},
		{"path: a, where: {id: 5}", "{\"id\":5,\"a\":1}", "{\"a\":2,\"i", DASHES, "JSON"},
		{"path: a, where: {id: 5}", "{\"id\":5,\"a\":1}", "{\"id\":5", DASHES, "JSON"},
		{"path: a, where: {id: 5}", "{\"id\":5,\"a\":1}", "{\"id\":6,\"a\":x}", "1"},
		{"path: a, where: {id: 5}", "{\"id\":5,\"a\":1}", "{\"id\":6,\"a\":2}", "1"},
		{"decimals: 1", "1", "-nan", DASHES, "-nan"},
		{"decimals: 1", "1", "inf", DASHES, "inf"},
		{"decimals: 1", "1", "N/A", DASHES, "N/A"},
		{"decimals: 1", "1", "Err", "Err"},
		{"", "1", "[11,250,0]", DASHES, "path"},
		{"", "1", "[OK]", "[OK]"},
	};

	check(examples, COUNT(examples));
}

static void values_match_as_text_and_then_by_value(void **state)
{
	static const struct example examples[] = {
		{"path: a, where: {id: 146}", NULL, "{\"id\":146.0,\"a\":1}", "1"},
		{"path: a, where: {ok: True}", NULL, "{\"ok\":true,\"a\":1}", "1"},
		{"path: a, where: {'b[0]': 1}", NULL, "{\"b\":[1],\"a\":1}", "1"},
		{"path: a, where: {id: 0e10}", NULL, "{\"id\":\"0e20\",\"a\":1}", DASHES, "where"},
		{"path: a, where: {id: ab}", NULL, "{\"id\":\"AB\",\"a\":1}", DASHES, "where"},
		{"map: {-127: Err}", NULL, "-127.00", "Err"},
		{"map: {-127: Err}, unit: C", NULL, "-127.00 °C", "Err"},
		{"map: {1: one}", NULL, "1 day", "1 day"},
		{"map: {1: A, 1.0: b}", NULL, "1.0", "b"},
		{"map: {on: A, ON: b}", NULL, "ON", "b"},
		{"map: {on: A, ON: b}", NULL, "On", "A"},
	};

	check(examples, COUNT(examples));
}

static void paths_are_taken_as_other_programs_write_them(void **state)
{
	static const struct example examples[] = {
		{"path: 'E.P[1]'", NULL, "{\"E\":{\"P\":[1,2]}}", "2"},
		{"path: $.a.b", NULL, "{\"a\":{\"b\":3}}", "3"},
		{"path: '$[1].a'", NULL, "[0,{\"a\":3}]", "3"},
		{"path: value_json.a.b", NULL, "{\"a\":{\"b\":4}}", "4"},
		{"path: \"value_json['a.b'].c\"", NULL, "{\"a.b\":{\"c\":5}}", "5"},
		{"path: value_json.a", NULL, "{\"a\":1,\"value_json\":{\"a\":6}}", "6"},
		{"path: 'P[1]'", NULL, "{\"P\":[1,2],\"P[1]\":7}", "7"},
		{"path: 'P[1'", NULL, "{\"P\":[1,2]}", DASHES, "P[1"},
		{"path: temp", NULL, "{\"t\":1,\"h\":2}", DASHES, "has the keys t, h"},
		{"path: $.E.power", NULL, "{\"E\":{\"Power\":1}}", DASHES, "E has the keys Power"},
		{"path: a.2", NULL, "{\"a\":[1,2]}", DASHES, "a list of 2"},
	};

	check(examples, COUNT(examples));
}

static void a_number_may_carry_one_unit(void **state)
{
	static const struct example examples[] = {
		{"scale: 0.001, decimals: 2", NULL, "1500 W", "1.50"},
		{"unit: °", "20 °C", "20.6 ℃", "20.6°"},
		{"as: number", NULL, "−3,5°C", "-3.5"},
		{"as: number", NULL, "1.5e3 m3/h", "1500"},
		{"as: number", NULL, "1450 1/min", "1450"},
		{"as: number", NULL, "5EUR", "5"},
		{"as: number", "5 W", "7", "7"},
		{"as: number", "1500 W", "1.5 kW", DASHES, "now kW, but was first W"},
		{"as: number", "5 mW", "5 MW", DASHES, "MW"},
		{"as: number", NULL, "1,234 W", DASHES, "ambiguous"},
		{"as: number", NULL, "1 500 W", DASHES, "not a number"},
		{"as: number", NULL, "1h30", DASHES, "not a number"},
		{"as: number", NULL, "2h3", DASHES, "not a number"},
		{"as: number", NULL, "12:30", DASHES, "not a number"},
		{"as: number", NULL, "1.2.3", DASHES, "not a number"},
		{"as: number", NULL, "0x1F", DASHES, "not a number"},
		{"as: number", NULL, "1'234", DASHES, "not a number"},
		{"as: number", NULL, "1½", DASHES, "not a number"},
		{"as: number", NULL, "1.5k", DASHES, "not a number"},
		{"as: number", NULL, "10²", DASHES, "not a number"},
		{"", NULL, "1500 W", "1500 W"},
	};

	check(examples, COUNT(examples));
}

static void as_says_what_a_value_is(void **state)
{
	static const struct example examples[] = {
		{"as: number", "1", "Err", DASHES, "\"Err\" is not a number"},
		{"as: number, map: {E: Err}", "1", "E", "Err"},
		{"as: text", NULL, "007.50", "007.50"},
		{"as: text", NULL, "[1]", "[1]"},
		{"as: text", NULL, "None", "None"},
		{"as: text, path: a", "{\"a\":1}", "{\"a\":null}", DASHES, "null"},
		{"as: bar, scale: 100", NULL, "0.5", "50%"},
		{"as: bar", NULL, "75 %", "75%"},
		{"as: bar", "1", "101", DASHES, "0 to 100"},
		{"as: duration", NULL, "7530", "2h05"},
		{"as: duration, scale: 60", NULL, "5", "05:00"},
		{"as: duration, scale: 60", NULL, "PT5M", "05:00"},
		{"as: duration", NULL, "1:05:00", "65:00"},
		{"as: duration", "1", "-1", DASHES, "not a duration"},
		{"as: duration", "1", "1896109200", DASHES, "not a duration"},
		{"as: countdown", NULL, "90", "01:30"},
		{"as: countdown", NULL, "2026-01-15T13:10:00+01:00", "10:00"},
		{"as: countdown", NULL, "1768478460000", "01:00"},
		{"as: countdown", "1", "soon", DASHES, "nor a moment"},
		{"as: time", NULL, "2026-01-15T18:05:00+01:00", "17:05"},
		{"as: time, format: '%d.%m'", NULL, "1768478460", "15.01"},
		{"as: time", "1768478460", "90", DASHES, "not a moment"},
	};

	check(examples, COUNT(examples));
}

static void only_a_countdown_moves(void **state)
{
	rig_run(PAGES("a: {topic: t, as: duration}, b: {topic: t, as: countdown}"));
	rig_publish("t", "90");
	fake_clock_advance(30 * SECOND);
	assert_string_equal(page_text("a"), "01:30");
	assert_string_equal(page_text("b"), "01:00");
}

static void under_a_wildcard_an_unreadable_message_is_for_its_topics_pages(void **state)
{
	rig_run(PAGES(
		"a: {topic: r/+, path: t, where: {id: 1}}, b: {topic: r/+, path: t, where: {id: 2}},"
		"c: {topic: r/+, path: t, where: {id: 3}}, any: {topic: r/#, path: t}"));
	assert_problem("c", "nothing has arrived on r/+");
	rig_publish("r/a", "{\"id\":1,\"t\":1}");
	rig_publish("r/b", "{\"id\":2.0,\"t\":2}");
	assert_problem("c", "where matches none");
	rig_publish("r/lwt", "Online");
	rig_publish("r/other", "{\"t\":");
	assert_string_equal(page_text("any"), "2");
	rig_publish("r/a", "unavailable");
	assert_string_equal(page_text("a"), DASHES);
	assert_string_equal(page_text("b"), "2");
	rig_publish("r/c", "{\"id\":2,\"t\":ovf}");
	assert_string_equal(page_text("b"), DASHES);
	rig_publish("r/d", "{\"id\":1,\"t\":4}");
	rig_publish("r/a", "{");
	assert_string_equal(page_text("a"), "4");
	rig_publish("r/d", "{");
	assert_string_equal(page_text("a"), DASHES);
}

static void a_page_with_a_ttl_stays_out_until_a_value(void **state)
{
	rig_run(PAGES("time: {clock: true}, p: {topic: t, priority: 20, ttl: 1h}"));
	rig_publish("t", "unavailable");
	assert_string_equal(rig_page(), "time");
	rig_publish("t", "5");
	assert_string_equal(rig_shown(), "   5");
	fake_clock_advance(HOUR);
	rig_publish("t", "{");
	assert_string_equal(rig_page(), "time");
}

/* Whether a page of the display has logged a line since the last call. */
static bool has_logged(void)
{
	struct limiter *limiter = &rig_display()->deck.log_limiter;
	bool logged = limiter->busy_until != 0;

	*limiter = (struct limiter){0};
	return logged;
}

static void a_problem_is_logged_once_if_it_lasts(void **state)
{
	rig_run(PAGES("p: {topic: t, stale_after: 1h}"));
	fake_clock_advance(SECOND);
	rig_publish("t", "1");
	rig_publish("t", "{");
	rig_publish("t", "1");
	fake_clock_advance(HOUR - SECOND);
	assert_problem("p", "");
	assert_false(has_logged());
	fake_clock_advance(MINUTE);
	assert_problem("p", "stale");
	assert_true(has_logged());
	fake_clock_advance(DAY);
	assert_false(has_logged());
}

#define METER(keys) PAGES("p: {topic: t, as: number, " keys "}")

static void the_first_unit_stands_until_the_scale_is_changed(void **state)
{
	rig_run(METER("scale: 0.001"));
	rig_publish("t", "1500 W");
	crash(METER("scale: 0.001"), DAY);
	rig_replay("t", "1.5 kW");
	assert_string_equal(page_text("p"), DASHES);
	rig_run(METER("scale: 0.001, priority: 1"));
	assert_string_equal(page_text("p"), DASHES);
	rig_run(METER("scale: 1"));
	assert_string_equal(page_text("p"), "1.5");
}

#define TIMERS PAGES("p: {topic: t, as: countdown}, past: {countdown: '2020-01-01'}")

static void a_countdown_announces_its_end_once(void **state)
{
	rig_run(TIMERS);
	rig_replay("t", "2026-01-15 11:00");
	assert_string_equal(rig_take_events(), "");
	rig_publish("t", "2026-01-15 12:01");
	fake_clock_advance(MINUTE);
	assert_string_equal(rig_take_events(), "countdown_done:p ");
	restart(TIMERS, SECOND);
	crash(TIMERS, SECOND);
	rig_replay("t", "2026-01-15 12:01");
	rig_publish("t", "0");
	assert_string_equal(rig_take_events(), "");

	rig_publish("t", "10");
	rig_publish("t", "0");
	rig_publish("t", "0");
	assert_string_equal(rig_take_events(), "countdown_done:p ");
	rig_publish("t", "10");
	restart(TIMERS, MINUTE);
	assert_string_equal(rig_take_events(), "countdown_done:p ");
}

static void a_reload_leaves_no_more_than_32_pages(void **state)
{
	char name[8];

	rig_run(PAGES(""));
	for (int i = 0; i < PAGES_MAX; i++) {
		snprintf(name, sizeof(name), "n%d", i);
		rig_set(name, "1");
		fake_clock_advance(SECOND);
	}
	rig_set("n0", "2");
	rig_run(PAGES("a: {number: 1}"));
	assert_int_equal(deck_count(&rig_display()->deck, false), PAGES_MAX);
	assert_string_equal(page_text("n0"), "2");
	assert_string_equal(page_text("n1"), "gone");
	restart(PAGES("a: {number: 1}, b: {number: 1}"), SECOND);
	assert_int_equal(deck_count(&rig_display()->deck, false), PAGES_MAX);
}

static void mistakes_are_refused_with_their_place(void **state)
{
	static const char *const cases[][2] = {
		{"topic: t,\n as: numbr", "did you mean \"number\""},
		{"\n as: number, number: 1", "\"topic\" is missing"},
		{"topic: t,\n format: '%H'", "only with as: time"},
		{"topic: t, as: time,\n format: HH", "strftime"},
		{"topic: t, as: text,\n scale: 2", "scale does not go with as: text"},
		{"topic: t, as: bar,\n unit: W", "unit does not go with as: bar"},
		{"text: a,\n show_if: {is: 1}", "show_if needs a topic"},
		{"topic: t,\n show_if: true", "must hold keys"},
		{"topic: t, show_if: {\n abov: 1}", "did you mean \"above\""},
		{"topic: t, show_if: {\n above: x}", "above must be a number"},
		{"topic: t, show_if: {above: 2,\n below: 2}", "no number is both"},
		{"topic: t, valid_if: {\n is: []}", "empty list"},
		{"topic: t, valid_if: {\n not: [[1]]}", "single value"},
		{"topic: t, valid_if: {\n is: {a: 1}}", "single value"},
		{"topic: t, valid_if: {\n topic: 'a#'}", "not a valid topic"},
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		AUTO_FREE char *yaml = xformat(PAGES("p: {%s}"), cases[i][0]);
		struct error error = {0};

		assert_null(config_parse("f", yaml, strlen(yaml), &error));
		if (!strstr(error.message, cases[i][1]) ||
		    !text_after(error.message, strstr(error.message, "missing") ? "f:3:" : "f:4:"))
			fail_msg("%s: %s", cases[i][0], error.message);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(an_older_value_never_stays),
		RIG_TEST(values_match_as_text_and_then_by_value),
		RIG_TEST(paths_are_taken_as_other_programs_write_them),
		RIG_TEST(a_number_may_carry_one_unit),
		RIG_TEST(as_says_what_a_value_is),
		RIG_TEST(only_a_countdown_moves),
		RIG_TEST(under_a_wildcard_an_unreadable_message_is_for_its_topics_pages),
		RIG_TEST(a_page_with_a_ttl_stays_out_until_a_value),
		RIG_TEST(a_problem_is_logged_once_if_it_lasts),
		RIG_TEST(the_first_unit_stands_until_the_scale_is_changed),
		RIG_TEST(a_countdown_announces_its_end_once),
		RIG_TEST(a_reload_leaves_no_more_than_32_pages),
		RIG_TEST(mistakes_are_refused_with_their_place),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
