/* show_if and valid_if, also across reloads, restarts, crashes and replays. */
#include <string.h>

#include "base/decode.h"
#include "base/file.h"
#include "sensors.h"

#define DASHES "----"
#define LEAK_PAGE "leak: {text: LEAk, show_if: {topic: sink, path: water_leak, is: true}}"
#define SOLAR_PAGE "solar: {topic: power, unit: W, valid_if: {topic: reachable, is: 1}}"
#define LEAK PAGES("a: {number: 1}, b: {number: 2}, " LEAK_PAGE)
#define SOLAR PAGES("solar: {topic: power, valid_if: {topic: reachable, is: [1, online]}}")
#define WET "{\"water_leak\": true}"
#define DRY "{\"water_leak\": false}"

static void all_tests_must_hold(void **state)
{
	static const struct {
		const char *condition, *value;
		bool holds;
	} cases[] = {
		{"above: 50", "50", false},
		{"above: 50", "50.0000000000000000001", true},
		{"above: 50", "51 W", true},
		{"above: 50", "Err", false},
		{"below: -1", "-2", true},
		{"below: -1", "-1.0", false},
		{"above: 1, below: 9, not: [4, 5]", "3", true},
		{"above: 1, below: 9, not: [4, 5]", "5.0", false},
		{"not: 0", "0 W", false},
		{"is: online", "Online", true},
		{"is: True", "true", true},
		{"is: [1, 2]", "3", false},
		{"not: off", "unavailable", false},
		{"not: off", "", false},
		{"is: unknown", "unknown", false},
		{"", "anything", true},
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		AUTO_FREE char *yaml =
			xformat(PAGES("own: {topic: t, scale: 0, map: {3: x}, show_if: {%s}},"
				      "other: {text: a, show_if: {topic: t, %s}}"),
				cases[i].condition, cases[i].condition);

		rig_run(yaml);
		assert_string_equal(rig_page(), "");
		rig_publish("t", cases[i].value);
		if (!strcmp(page_text("own"), "out") == cases[i].holds ||
		    !strcmp(page_text("other"), "out") == cases[i].holds)
			fail_msg("{%s} is wrong about %s", cases[i].condition, cases[i].value);
		rig_stop();
	}
}

static void a_page_enters_as_a_new_one_does(void **state)
{
	rig_run(LEAK);
	assert_problem("leak", "show_if: nothing has arrived on sink");
	rig_publish("sink", WET);
	assert_string_equal(rig_page(), "leak");
	for (int second = 0; second < 6; second++) {
		fake_clock_advance(SECOND);
		rig_publish("sink", WET);
	}
	assert_string_equal(rig_page(), "b");
	fake_clock_advance(10 * SECOND);
	assert_string_equal(rig_page(), "leak");
	rig_publish("sink", DRY);
	assert_string_equal(rig_page(), "b");
}

static void an_alarm_is_not_lost(void **state)
{
	rig_run(LEAK);
	rig_publish("sink", WET);
	rig_publish("sink", "{\"battery\": 5}");
	rig_publish("sink", "{\"water_leak\": fal");
	assert_string_equal(page_text("leak"), "LEAk");
	assert_problem("leak", "show_if: sink: bad JSON");
	rig_run(PAGES("leak: {text: LEAk, show_if: {topic: sink, path: water_leak, not: false}}"));
	assert_string_equal(page_text("leak"), "LEAk");
	restart(LEAK, DAY);
	assert_string_equal(page_text("leak"), "LEAk");
	crash(LEAK, DAY);
	assert_string_equal(page_text("leak"), "LEAk");
	rig_replay("sink", DRY);
	assert_string_equal(page_text("leak"), "out");
	crash(LEAK, SECOND);
	assert_string_equal(page_text("leak"), "out");
	rig_replay("sink", WET);
	assert_string_equal(page_text("leak"), "LEAk");
	rig_run(PAGES("leak: {text: LEAk, show_if: {topic: bath, path: water_leak, is: true}}"));
	assert_string_equal(page_text("leak"), "out");
}

#define DOOR                                                         \
	PAGES("open: {stopwatch: 0, show_if: {topic: d, is: open}}," \
	      "bell: {text: door, ttl: 10, show_if: {topic: d, is: open}}")

static void fixed_content_starts_when_it_enters(void **state)
{
	rig_run(DOOR);
	fake_clock_advance(HOUR);
	assert_string_equal(rig_take_events(), "");
	rig_publish("d", "open");
	fake_clock_advance(20 * SECOND);
	assert_string_equal(rig_take_events(), "page_done:bell ");
	restart(DOOR, 0);
	rig_replay("d", "open");
	assert_string_equal(page_text("bell"), "out");
	rig_publish("d", "open");
	assert_string_equal(page_text("bell"), "door");
	assert_string_equal(page_text("open"), "00:20");
}

static void a_value_from_before_a_failure_never_comes_back(void **state)
{
	rig_run(SOLAR);
	rig_publish("power", "100");
	assert_string_equal(page_text("solar"), "100");
	assert_problem("solar", "");
	rig_publish("reachable", "0");
	assert_string_equal(rig_shown(), DASHES);
	assert_problem("solar", "valid_if fails, as reachable says \"0\"");
	rig_publish("power", "101");
	crash(SOLAR, DAY);
	rig_replay("power", "102");
	assert_string_equal(page_text("solar"), DASHES);
	rig_publish("reachable", "online");
	assert_problem("solar", "no new value");

	for (int round = 0; round < 4; round++) {
		rig_replay("power", "102");
		rig_replay("power", "100");
		rig_replay("reachable", "online");
		assert_string_equal(page_text("solar"), DASHES);
		if (round == 2)
			rig_run(PAGES("solar: {topic: power}"));
		else
			(round ? crash : restart)(SOLAR, DAY);
		assert_string_equal(page_text("solar"), DASHES);
	}
	rig_publish("power", "100");
	assert_string_equal(page_text("solar"), "100");
}

static void a_value_from_during_a_failure_is_not_replayed_after_a_crash(void **state)
{
	static const char yaml[] = PAGES(SOLAR_PAGE ", probe: {topic: t, valid_if: {not: 85}}");

	rig_run(yaml);
	rig_publish("power", "100");
	rig_publish("reachable", "0");
	rig_publish("t", "85");
	crash(yaml, MINUTE);
	/* Meanwhile the inverter sent 0, and then came back. */
	rig_replay("reachable", "1");
	rig_replay("power", "0");
	assert_string_equal(page_text("solar"), DASHES);
	assert_problem("solar", "no new value");
	rig_replay("t", "21");
	assert_string_equal(page_text("probe"), "21");
}

static void a_value_and_its_condition_in_one_message_count_together(void **state)
{
	rig_run(PAGES("p: {topic: t, path: v, valid_if: {path: ok, is: true}},"
		      "q: {topic: t, path: v, valid_if: {not: 85}}"));
	rig_publish("t", "{\"v\": 20, \"ok\": true}");
	rig_publish("t", "{\"v\": 85, \"ok\": false}");
	assert_string_equal(rig_shown(), DASHES);
	assert_string_equal(page_text("q"), DASHES);
	rig_publish("t", "{\"v\": 21, \"ok\": true}");
	assert_string_equal(page_text("p"), "21");
	assert_string_equal(page_text("q"), "21");
}

static void a_failure_ends_even_a_pass_that_must_finish(void **state)
{
	rig_run(SOLAR);
	for (int i = 0; i < 2; i++) {
		rig_publish("power", i ? "234567" : "123456");
		fake_clock_advance(SECOND);
	}
	rig_publish("reachable", "unavailable");
	assert_string_equal(rig_shown(), DASHES);
}

static void fixed_content_returns_once_it_is_valid_again(void **state)
{
	rig_run(PAGES("p: {number: 7, valid_if: {topic: c, not: off}}"));
	rig_publish("c", "off");
	assert_string_equal(rig_shown(), DASHES);
	rig_publish("c", "on");
	assert_string_equal(rig_shown(), "   7");
}

static void they_work_on_every_model(void **state)
{
	static const char *const displays[] = {"sc4dlitea",
					       "scdm168",
					       "quartron",
					       "sled",
					       "mr400",
					       "tm1637, board: clock",
					       "max7219, board: fc16, chips: 4",
					       "ht16k33, board: alphanumeric"};

	for (size_t i = 0; i < COUNT(displays); i++) {
		AUTO_FREE char *yaml = xformat(
			"buses: {b: {type: virtual}}\n"
			"displays: {d: {bus: b, model: %s, pages: {"
			"n: {topic: n, as: number, show_if: {above: 1}, valid_if: {topic: up, is: 1}},"
			"d: {topic: d, as: duration}, t: {topic: t, as: time}}}}",
			displays[i]);

		rig_run(yaml);
		rig_publish("d", "PT5M");
		rig_publish("t", "2030-01-31 18:05");
		rig_publish("n", "15 W");
		assert_string_equal(rig_page(), "n");
		assert_string_equal(page_text("n"), "15");
		assert_string_equal(page_text("d"), "05:00");
		assert_string_equal(page_text("t"), "18:05");
		rig_publish("up", "0");
		assert_non_null(text_after(page_text("n"), "--"));
		rig_stop();
	}
}

static int saves_at_once;

static void count_saves(void *data, const struct news *news)
{
	saves_at_once += news->kind == NEWS_SAVE_NOW;
}

static void a_change_is_saved_at_once_unless_it_flutters(void **state)
{
	struct observer observer;

	rig_run(LEAK);
	fake_clock_advance(DAY);
	news_subscribe(&hub.observers, &observer, count_saves, NULL);
	for (int i = 0; i < 3; i++)
		rig_publish("sink", WET);
	assert_int_equal(saves_at_once, 1);
	for (int i = 0; i < 1000; i++)
		rig_publish("sink", i % 2 ? WET : DRY);
	assert_int_equal(saves_at_once, 8);
	list_remove(&observer.link);
}

/* The fixture was saved at noon. It must never be edited. */
static void version_2_opens_whole(void **state)
{
	AUTO_FREE char *bytes = NULL;
	size_t length = 0;

	assert_int_equal(file_read("tests/fixtures/state-v2.json", 65536, &bytes, &length), 0);
	AUTO_FREE char *saved = text_decode(bytes, length, &(struct error){0});
	start_from(PAGES("room: {topic: t, path: a.b, ttl: 1h}, " LEAK_PAGE ", " SOLAR_PAGE ","
			 "meter: {topic: meter, as: number}, broken: {topic: broken, path: a}"),
		   saved, "fixture-boot");
	assert_string_equal(page_text("main"), "007");
	assert_string_equal(page_text("room"), "21.5");
	assert_string_equal(page_text("leak"), "LEAk");
	assert_string_equal(page_text("picked"), "OPEn");
	assert_string_equal(page_text("meter"), "1500");
	assert_problem("broken", "ends too soon");
	rig_replay("power", "100");
	assert_problem("solar", "no new value");
	rig_publish("meter", "1.5 kW");
	assert_problem("meter", "first W");
	rig_publish("api/t", "5");
	assert_string_equal(page_text("picked"), "5");
}

/* As 1.0.0 wrote it, for the page below and the payload ON. */
static void a_mapped_value_of_version_1_goes_through_its_map_again(void **state)
{
	start_from(
		PAGES("p: {topic: t, map: {OFF: 0, ON: 007}}"),
		"{\"version\":1,\"boot\":\"b\",\"uptime_ms\":3600000,\"time_ms\":0,\"dimmed\":[],"
		"\"displays\":[{\"name\":\"d\",\"brightness\":100,\"seen\":[],\"pages\":[{\"name\":\"p\","
		"\"age_ms\":5,\"binding\":\"e5be96379b5d2367\",\"value\":\"007\",\"mapped\":true,"
		"\"done\":false,\"seen\":[]}]}]}",
		"b");
	assert_string_equal(page_text("p"), "007");
	rig_run(PAGES("p: {topic: t, map: {ON: OPEn}}"));
	assert_string_equal(page_text("p"), "OPEn");
}

static void a_condition_without_a_topic_has_the_pages_where(void **state)
{
	rig_run(PAGES("p: {topic: t, path: v, where: {id: 1}, valid_if: {path: ok, is: 1}}"));
	rig_publish("t", "{\"id\": 1, \"v\": 85, \"ok\": 0}");
	rig_publish("t", "{\"id\": 1, \"v\": 20, \"ok\": 1}");
	rig_publish("t", "{\"id\": 2, \"v\": 85, \"ok\": 0}");
	assert_string_equal(page_text("p"), "20");
}

static void a_page_forgets_what_browse_no_longer_covers(void **state)
{
	rig_run(PAGES(""));
	assert_true(display_set_following_page(rig_display(), "p", "{\"topic\": \"api/t\"}",
					       &(struct error){0}));
	rig_connect();
	rig_publish("api/t", "5");
	assert_string_equal(page_text("p"), "5");
	rig_run("mqtt: {browse: other/#}\n" ONE_DISPLAY(""));
	rig_publish("api/t", "6");
	rig_run(PAGES(""));
	assert_string_equal(page_text("p"), DASHES);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(all_tests_must_hold),
		RIG_TEST(a_page_enters_as_a_new_one_does),
		RIG_TEST(an_alarm_is_not_lost),
		RIG_TEST(fixed_content_starts_when_it_enters),
		RIG_TEST(a_value_from_before_a_failure_never_comes_back),
		RIG_TEST(a_value_from_during_a_failure_is_not_replayed_after_a_crash),
		RIG_TEST(a_value_and_its_condition_in_one_message_count_together),
		RIG_TEST(a_failure_ends_even_a_pass_that_must_finish),
		RIG_TEST(fixed_content_returns_once_it_is_valid_again),
		RIG_TEST(they_work_on_every_model),
		RIG_TEST(a_change_is_saved_at_once_unless_it_flutters),
		RIG_TEST(version_2_opens_whole),
		RIG_TEST(a_mapped_value_of_version_1_goes_through_its_map_again),
		RIG_TEST(a_condition_without_a_topic_has_the_pages_where),
		RIG_TEST(a_page_forgets_what_browse_no_longer_covers),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
