/* What content looks like on cells of segments, and that it never reads as another number. */
#include <string.h>

#include "sights.h"

#define FOUR "sc4dlitea, uid: 1"
#define EIGHT "max7219, board: digits"
#define NO_POINTS "tm1637, board: clock"
#define FOURTEEN "ht16k33, board: alphanumeric"
#define ALL_POINTS " . . . ."

struct row {
	const char *payload;
	const char *seen;    /* what stands, one after the other, parted by | */
	const char *warning; /* a part of it, or NULL for none */
};

/* The different pictures of the next two seconds. */
static const char *watch(void)
{
	static char seen[512];
	char last[128] = "";

	seen[0] = 0;
	for (int i = 0; i < 40; i++, fake_clock_advance(50 * MILLISECOND)) {
		if (strcmp(last, sight_text()) != 0)
			text_append(seen, sizeof(seen), "%s%s", i ? "|" : "", sight_text());
		snprintf(last, sizeof(last), "%s", sight_text());
	}
	return seen;
}

static void check(const char *keys, const struct row *rows)
{
	sight_run(keys);
	for (; rows->payload; rows++) {
		sight_set(rows->payload);
		const char *seen = watch(), *warning = sight_warning();

		if (strcmp(seen, rows->seen) != 0 ||
		    (rows->warning ? !strstr(warning, rows->warning) : *warning))
			fail_msg("%s on %s is \"%s\" with \"%s\", not \"%s\"", rows->payload, keys,
				 seen, warning, rows->seen);
	}
}

#define CHECK(keys, ...) check(keys, (const struct row[]){__VA_ARGS__, {0}})

static void assert_scrolls(const char *payload, const char *const *pictures)
{
	sight_set(payload);
	for (; *pictures; pictures++, fake_clock_advance(300 * MILLISECOND))
		assert_string_equal(sight_text(), *pictures);
}

#define SCROLLS(payload, ...) assert_scrolls(payload, (const char *const[]){__VA_ARGS__, NULL})

static void letters_do_not_pass_for_digits(void **state)
{
	CHECK(FOUR, {"12s", "12 5"}, {"1.5S", "1.5 5"}, {"12.S", "12. 5"}, {"S12", "5 12"},
	      {"CO2", "Co2 "}, {"SOS", "5o5 "}, {"S", "5   ", "looks like a number"},
	      {"On", "0n  "}, {"12h", "12h "}, {"{\"number\": 12, \"unit\": \"s\"}", "12 5"},
	      {"{\"number\": 2, \"unit\": \".5\"}", " 2 .5"});
	CHECK(FOURTEEN, {"12O", "12 0"}, {"12I", "12? "}, {"12Z", "12? "}, {"CO2", "Co2 "},
	      {"{\"number\": 5, \"unit\": \"l\"}", " 5 ?"}, {"-21.5", "-21.5"},
	      {"{\"segments\": [64, 134]}", "-1.  "}, {"null", "----"});
	CHECK("mr400", {"{\"number\": 12, \"unit\": \"°S\"}", "12 '5"});
}

static void on_the_wire_12s_is_not_125(void **state)
{
	rig_run(ONE_DISPLAY(""));
	rig_set("main", "12s");
	assert_string_equal(rig_shown(), "12 5");
	rig_set("main", "{\"countdown\": \"124h\"}");
	assert_string_equal(rig_shown(), "5?04");
}

static void a_comma_between_thousands_is_no_point(void **state)
{
	CHECK(EIGHT, {"1,234 W", "1,234 W ", "ambiguous"}, {"W1,034", "W1,034  ", "ambiguous"},
	      {"21,5 W", "21.5 W   "}, {"0,125 W", "0.125 W  "}, {"1,2345 W", "1.2345 W "});
	sight_run(FOUR);
	SCROLLS("1,234 W", "   1", "  1,", " 1,2", "1,23", ",234");
}

static void a_unit_gives_way(void **state)
{
	CHECK(FOUR, {"{\"number\": -0.4, \"unit\": \"°C\"}", " -0.4"},
	      {"{\"number\": 0.04, \"unit\": \"°C\"}", " 0.04"},
	      {"{\"number\": 0.04, \"unit\": \"°C\", \"decimals\": 1}", "0.0°C"},
	      {"{\"number\": 21.46, \"unit\": \"°C\"}", "21°C"},
	      {"{\"number\": 1.234, \"unit\": \"€\"}", "1.234", "unit is left out"});
	CHECK("quartron", {"{\"number\": 12, \"unit\": \"m3\"}", "  12", "unit is left out"},
	      {"{\"number\": 12.34, \"unit\": \"m3\"}", "12.34", "\"m\""});
	assert_string_equal(rig_display()->deck.current->strip.text, "12.34m3");
	sight_set("{\"number\": 1450, \"unit\": \"1/min\"}");
	assert_string_equal(rig_display()->deck.current->strip.text, "1450 1/min");
}

static void missing_glyphs_leave_no_other_number(void **state)
{
	CHECK("quartron", {"12m3", ALL_POINTS, "another number"}, {"A1", ALL_POINTS, "\"A\""},
	      {"1/2", ALL_POINTS, "\"/\""}, {"12°", "12  ", "\"°\""}, {"1 2", "1 2 "},
	      {"{\"countdown\": 5999.5}", " 100|99.59|99.58"}, {"{\"bar\": 75}", " . . . "},
	      {"{\"bar\": 90}", "  90"}, {"{\"bar\": 100}", " 100"});
	CHECK("quartron", {"5k", ALL_POINTS, "another number"},
	      {"2 M", ALL_POINTS, "another number"}, {"10²", ALL_POINTS, "another number"},
	      {"1½", ALL_POINTS, "another number"}, {"<5", ALL_POINTS, "another number"},
	      {"≥ 5", ALL_POINTS, "another number"}, {"5km", "5   ", "no glyph"},
	      {"5 m²", "5   ", "no glyph"}, {"€5", " 5  ", "no glyph"});
	CHECK("quartron, glyphs: {\"-\": 14}", {"{\"bar\": 100}", ALL_POINTS}, {"null", "----"});
}

static void an_apostrophe_lights_only_where_it_stands(void **state)
{
	CHECK("mr400", {"{\"number\": 25, \"unit\": \"°\"}", " 25' "},
	      {"{\"number\": 25, \"unit\": \"°C\"}", " 25'C"},
	      {"{\"number\": -12.5, \"unit\": \"°\"}", "-12.5"}, {"1'234", "1234"},
	      {"123'4", "123'4"}, {"5'11", "5`11"}, {"5'1", "  5'1"});
	SCROLLS("12345°", "   1", "  12", " 123", "1234", "2345", "345' ", "45  ");
	CHECK("mr400, apostrophe_after: 1", {"1'234", "1'234"}, {"25°", "25  "});
}

static void a_colon_finds_the_real_one(void **state)
{
	CHECK("mr400", {"9:05", " 9:05"}, {"12:3", "12:3 "}, {"1:234", "1.234"});
	CHECK(FOUR, {"12:34", "12.34"});
	CHECK("ht16k33, board: digits, address: [0x70, 0x71]", {"9:05", " 9:05    "},
	      {"{\"text\": \"9:05\", \"align\": \"right\"}", "     9:05"},
	      {"{\"clock\": true, \"label\": \"Ld\"}", "Ld  12:00"});
}

static void a_board_without_points(void **state)
{
	CHECK(NO_POINTS, {"21.5", "  22"}, {"1.50", "   2"}, {"007", " 007"}, {"-0.4", "   0"},
	      {"{\"number\": 21.5, \"decimals\": 1}", "  22", "no points"},
	      {"{\"number\": 21.04, \"decimals\": 1, \"unit\": \"°C\"}", "21°C"},
	      {"{\"text\": \"21.5\"}", "21_5"}, {"{\"text\": \"21,5\"}", "21_5"},
	      {"12:34", "12:34"}, {"9:05", " 9:05"}, {"{\"text\": \"123:\"}", "123⁚"},
	      {"null", "----"}, {"{\"number\": 12345, \"overflow\": \"compact\"}", " 12k"},
	      {"{\"number\": -123456, \"overflow\": \"compact\"}", "____"});
	SCROLLS("1:23:45", "   1", "  1⁚", " 1⁚2", "1⁚23", "⁚23⁚", "23⁚4");
	SCROLLS("12345.6", "   1", "  12", " 123", "1234", "2346", "346 ");
	assert_false(display_set_page(rig_display(), "main", "{\"segments\": [6, 134]}",
				      &(struct error){0}));
	rig_command("test_pattern");
	fake_clock_advance(100 * MILLISECOND);
	assert_string_equal(sight_text(), "12:34");
}

static void a_long_span_sheds_what_does_not_fit(void **state)
{
	CHECK(FOUR, {"{\"countdown\": \"12h\"}", " 12h"}, {"{\"countdown\": \"124h\"}", "5d04"},
	      {"{\"countdown\": \"9h59m\"}", "9h59"}, {"{\"countdown\": \"11h1m\"}", " 12h"},
	      {"{\"stopwatch\": \"11h59m\"}", " 11h"}, {"{\"countdown\": \"99h1m\"}", "4d04"},
	      {"{\"countdown\": \"124d\"}", "124d"}, {"{\"countdown\": \"9h59m1s\"}", " 10h|9h59"},
	      {"{\"countdown\": 5999.5}", "1h40|99.59|99.58"},
	      {"{\"stopwatch\": 5999.5}", "99.59|1h40"});
	CHECK(EIGHT, {"{\"countdown\": \"124h\"}", "  124h00"});
}

#define COMPACT(number) "{\"overflow\": \"compact\", \"number\": " number "}"

static void compact_shortens_or_marks(void **state)
{
	CHECK(FOUR, {COMPACT("9999"), "9999"}, {COMPACT("9999.5"), "10.0k"},
	      {COMPACT("12345"), "12.3k"}, {COMPACT("12000"), " 12k"}, {COMPACT("-1234"), "-1.2k"},
	      {COMPACT("999499"), "999k"}, {COMPACT("999500"), "1.00M"}, {COMPACT("5e10"), " 50G"},
	      {COMPACT("1e12"), "¯¯¯¯"}, {COMPACT("-1e12"), "____"},
	      {COMPACT("1234, \"unit\": \"W\""), "1.2kW"});
	CHECK("mr400", {COMPACT("12345"), "¯¯¯¯"});
}

#define LABEL(label, number) "{\"label\": \"" label "\", \"number\": " number "}"

static void a_label_stands_beside_its_value_or_before_it(void **state)
{
	CHECK(EIGHT, {LABEL("In", "21.5"), "in   21.5"}, {LABEL("In", "21.543"), "in 21.543"},
	      {LABEL("In", "21.5432"), "in      |  21.5432"}, {LABEL("In", "null"), "in -----"},
	      {LABEL("In", "7, \"pad\": true"), "in 00007"}, {LABEL(" ", "7"), "       7"},
	      {"{\"label\": \"Out\", \"text\": \"on\"}", "out on  "});
	assert_string_equal(rig_display()->deck.current->strip.text, "on");
	CHECK(FOUR, {LABEL("In", "21.5"), "in  | 21.5"}, {LABEL("In", "5"), "in 5"},
	      {LABEL("In", "null"), "in  |----"});
}

static void a_stale_page_keeps_its_label(void **state)
{
	CHECK(EIGHT, {LABEL("In", "21.5, \"stale_after\": 1"), "in   21.5|in -----"});
}

static void a_label_is_no_number_and_no_part_of_one(void **state)
{
	CHECK(FOUR, {LABEL("1", "21.5"), "1=  | 21.5"}, {LABEL("1", "5"), "1= 5"},
	      {LABEL("SO", "21.5"), "5o= | 21.5"}, {LABEL("CO2", "415"), "Co2 | 415"},
	      {LABEL("SOIL", "40"), "5oiL|  40"}, {LABEL("-", "5"), "-= 5"},
	      {LABEL("2024", "5"), "   5", "label is left out"});
	CHECK(EIGHT, {LABEL("CO2", "415"), "Co2= 415"}, {LABEL("t.", "5"), "t.      5"});
	CHECK("mr400", {LABEL("1", "21.5"), "1_  | 21.5"},
	      {LABEL("In", "21.5"), " 21.5", "label is left out"});
	CHECK("quartron", {LABEL("1", "5"), "   5", "label is left out"},
	      {LABEL("In", "5"), "   5", "label is left out"});
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(letters_do_not_pass_for_digits),
		RIG_TEST(on_the_wire_12s_is_not_125),
		RIG_TEST(a_comma_between_thousands_is_no_point),
		RIG_TEST(a_unit_gives_way),
		RIG_TEST(missing_glyphs_leave_no_other_number),
		RIG_TEST(an_apostrophe_lights_only_where_it_stands),
		RIG_TEST(a_colon_finds_the_real_one),
		RIG_TEST(a_board_without_points),
		RIG_TEST(a_long_span_sheds_what_does_not_fit),
		RIG_TEST(compact_shortens_or_marks),
		RIG_TEST(a_label_stands_beside_its_value_or_before_it),
		RIG_TEST(a_stale_page_keeps_its_label),
		RIG_TEST(a_label_is_no_number_and_no_part_of_one),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
