/* Durations, moments and JSON, as people and other programs write them. */
#include <string.h>

#include "base/duration.h"
#include "rig.h"

static void durations_in_iso_8601_and_with_days(void **state)
{
	static const struct {
		const char *text;
		usec length;
	} cases[] = {
		{"PT5M", 5 * MINUTE},
		{"P1DT2H", 26 * HOUR},
		{" pt1h30m0.5s ", 90 * MINUTE + SECOND / 2},
		{"P2W", 14 * DAY},
		{"P0Y0M0DT0H5M0S", 5 * MINUTE},
		{"PT0S", 0},
		{"1:05:00", 65 * MINUTE},
		{"1 day, 2:00:00", 26 * HOUR},
		{"2 days, 0:00:01.5", 2 * DAY + 1500 * MILLISECOND},
		{"315360000", DURATION_MAX},
	};
	static const char *const broken[] = {
		"P",	  "PT",	   "P5M",    "P1Y",	  "P1DT",
		"PT5",	  "P1H",   "PT1D",   "PT5M1H",	  "PT1M1M",
		"PT1S1S", "-PT5M", "P3651D", "315360001", "-1 day, 23:00:00"};
	usec length;

	for (size_t i = 0; i < COUNT(cases); i++) {
		if (!parse_duration(cases[i].text, &length) || length != cases[i].length)
			fail_msg("misread %s", cases[i].text);
		assert_false(parse_moment(cases[i].text, &length));
	}
	for (size_t i = 0; i < COUNT(broken); i++)
		if (parse_duration(broken[i], &length))
			fail_msg("took %s", broken[i]);
}

/* The seconds are what date(1) says. */
static void moments_in_berlin(void **state)
{
	static const struct {
		const char *text;
		usec seconds;
	} cases[] = {
		{"2030-01-31T17:00:00Z", 1896109200},
		{"2030-01-31 18:00:00.000+01:00", 1896109200},
		{"2030-01-31t11:30:00-05:30", 1896109200},
		{"2030-01-31T18:00:00+0100", 1896109200},
		{"2030-01-31 18:00:00 +0100", 1896109200},
		{"2030-01-31T18:00+01", 1896109200},
		{"2030-01-31 17:00 UTC", 1896109200},
		{" 2030-01-31 18:00 ", 1896109200},
		{"2030-01-31", 1896044400},
		{"2030-07-01T12:00:00", 1909130400},
		{"1896109200", 1896109200},
		{"1896109200.0", 1896109200},
		{"1.8961092e+09", 1896109200},
		{"1896109200000", 1896109200},
		{"315360001", 315360001},
		/* Around a time that is skipped, and one that comes twice. */
		{"2030-03-31 01:30", 1901147400},
		{"2030-03-31 02:30", 1901151000},
		{"2030-03-31 03:30", 1901151000},
		{"2030-10-27 02:30", 1919291400},
		{"2030-10-27 03:00", 1919296800},
	};
	static const char *const broken[] = {
		"2030-02-30",
		"2030-00-10",
		"2030-01-31T24:00:00Z",
		"2030-01-31T",
		"2030-01-31T18",
		"2030-01-31 18:00+130",
		"2030-01-31 18:00 CEST",
		"2030-01-31 6:00 PM",
		"01/02/2030",
		"203001311800",
		"20300131180000",
		"1e999",
		"-1896109200",
		"",
	};
	usec moment;

	setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
	for (size_t i = 0; i < COUNT(cases); i++) {
		if (!parse_moment(cases[i].text, &moment) || moment != cases[i].seconds * SECOND)
			fail_msg("misread %s", cases[i].text);
		assert_false(parse_duration(cases[i].text, &moment));
	}
	for (size_t i = 0; i < COUNT(broken); i++)
		if (parse_moment(broken[i], &moment))
			fail_msg("took %s", broken[i]);
}

static void assert_reads(const char *text, enum json_rules rules, const char *expected)
{
	struct error error = {0};
	cJSON *tree = json_parse(text, rules, &error);
	AUTO_FREE char *printed = tree ? json_finish(tree) : xstrdup(error.message);

	assert_string_equal(printed, expected);
}

static void a_bare_nan_is_null(void **state)
{
	assert_reads("[NaN, -nan, Infinity, -Infinity, +inf, 1]", JSON_STRICT,
		     "[null,null,null,null,null,1]");
}

static void what_text_cannot_hold_is_replaced_in_foreign_json(void **state)
{
	assert_reads("{\"a\\u0000b\": \"1\\u00002\", \"a\": 13}", JSON_FOREIGN,
		     "{\"a\uFFFDb\":\"1\uFFFD2\",\"a\":13}");
	assert_reads("[\"\\ud83d\", \"\\ude00\\ud83d\\ud83d\\ude00\", \"\\\\u0000\"]", JSON_FOREIGN,
		     "[\"\uFFFD\",\"\uFFFD\uFFFD😀\",\"\\\\u0000\"]");
	assert_reads("\"\\ud83d\\u", JSON_FOREIGN, "bad JSON at byte 9: not a valid escape");
	assert_reads("\"\\ud83d\"", JSON_STRICT, "bad JSON at byte 3: half of a surrogate pair");
}

static void a_deep_part_does_not_cost_the_values_around_it(void **state)
{
	char opening[2001] = "", closing[2001] = "";

	memset(opening, '[', sizeof(opening) - 1);
	memset(closing, ']', sizeof(closing) - 1);
	AUTO_FREE char *text = xformat("[1, %s2, \"]\"%s, 3e99999]", opening, closing);
	AUTO_FREE char *expected = xformat("[1,%.32s%.32s,3e99999]", opening, closing);
	assert_reads(text, JSON_FOREIGN, expected);
	assert_null(json_parse(opening, JSON_FOREIGN, &(struct error){0}));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(durations_in_iso_8601_and_with_days),
		cmocka_unit_test(moments_in_berlin),
		cmocka_unit_test(a_bare_nan_is_null),
		cmocka_unit_test(what_text_cannot_hold_is_replaced_in_foreign_json),
		cmocka_unit_test(a_deep_part_does_not_cost_the_values_around_it),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
