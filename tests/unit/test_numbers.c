/* Number fitting, against a reference in scaled integers that shares nothing with the product. */
#include <string.h>

#include "rig.h"

/* digits / 10^places */
struct fixed {
	long long digits;
	int places;
};

static long long power_of_ten(int exponent)
{
	return exponent ? 10 * power_of_ten(exponent - 1) : 1;
}

static void print_fixed(char *text, size_t size, struct fixed value, int places, int whole_digits)
{
	long long size_of = llabs(value.digits), one = power_of_ten(places);

	if (places >= value.places) {
		size_of *= power_of_ten(places - value.places);
	} else {
		long long step = power_of_ten(value.places - places);
		size_of = (size_of + step / 2) / step;
	}
	snprintf(text, size, "%s%0*lld", value.digits < 0 && size_of ? "-" : "", whole_digits,
		 size_of / one);
	if (places)
		text_append(text, size, ".%0*lld", places, size_of % one);
}

static int cells(const char *text)
{
	return (int)text_length(text) - (strchr(text, '.') != NULL);
}

struct trial {
	struct fixed number, scale, offset;
	int decimals, width;
	const char *unit;
	bool pad, mark;
};

/* Returns the places that fit, or -1. */
static int shed(char *text, size_t size, struct fixed value, int places, int room)
{
	for (; places >= 0; places--) {
		print_fixed(text, size, value, places, 1);
		if (cells(text) <= room)
			break;
	}
	return places;
}

static void reference(const struct trial *trial, char *text, size_t size)
{
	int product_places = trial->number.places + trial->scale.places;
	int places = MAX(product_places, trial->offset.places);
	struct fixed value = {
		trial->number.digits * trial->scale.digits * power_of_ten(places - product_places) +
			trial->offset.digits * power_of_ten(places - trial->offset.places),
		places};
	int room = trial->width - cells(trial->unit);

	while (value.places && value.digits % 10 == 0)
		value = (struct fixed){value.digits / 10, value.places - 1};
	int wanted = trial->decimals < 0 ? value.places : trial->decimals;
	const char *unit = trial->unit;

	places = shed(text, size, value, wanted, room);
	/* The unit gives way to the last significant digit. */
	if (places >= 0 && !strpbrk(text, "123456789")) {
		char bare[64];

		shed(bare, sizeof(bare), value, wanted, trial->width);
		if (strpbrk(bare, "123456789")) {
			unit = "";
			room = trial->width;
			places = shed(text, size, value, wanted, room);
		}
	}
	if (places >= 0 && trial->pad)
		print_fixed(text, size, value, places, room - places - (text[0] == '-'));
	if (places < 0)
		print_fixed(text, size, value, wanted, 1);
	text_append(text, size, "%s", unit);
	for (int i = 0; places < 0 && trial->mark && i < trial->width; i++) {
		text[i ? strlen(text) : 0] = 0;
		text_append(text, size, value.digits < 0 ? "_" : "¯");
	}
}

/* Fives and nines are where rounding goes wrong. */
static struct fixed random_fixed(int length, int places)
{
	struct fixed value = {0, random_below(places + 1)};

	for (int i = random_below(length + 1); i > 0; i--)
		value.digits = 10 * value.digits + "0123456789059959"[random_below(16)] - '0';
	value.digits *= random_below(3) ? 1 : -1;
	return value;
}

static void add_key(char *payload, size_t size, const char *key, struct fixed value)
{
	char text[64];
	int form = random_below(3);

	print_fixed(text, sizeof(text), value, value.places, 1);
	if (form == 0)
		snprintf(text, sizeof(text), "%llde-%d", value.digits, value.places);
	text_append(payload, size, form == 1 ? "\"%s\": \" %s \", " : "\"%s\": %s, ", key, text);
}

static void write_payload(const struct trial *trial, char *payload, size_t size)
{
	snprintf(payload, size, "{");
	add_key(payload, size, "number", trial->number);
	add_key(payload, size, "scale", trial->scale);
	add_key(payload, size, "offset", trial->offset);
	if (trial->decimals >= 0)
		text_append(payload, size, "\"decimals\": %d, ", trial->decimals);
	text_append(payload, size, "\"unit\": \"%s\", \"pad\": %s, \"overflow\": \"%s\"}",
		    trial->unit, trial->pad ? "true" : "false", trial->mark ? "mark" : "scroll");
}

static const char *text(void)
{
	return rig_display()->deck.current->strip.text;
}

static void random_numbers_match_the_reference(void **state)
{
	static const char *const units[] = {"", "", "", "°", "°C"};
	char payload[512], expected[128], on_wire[32];

	random_seed(1);
	for (int width = 4; width <= 8; width += 4) {
		rig_run(width == 4 ? ONE_DISPLAY("")
				   : ONE_BUS
				"displays: {d: {model: sc4dlitea, bus: b, uid: [1, 2]}}");
		for (int i = 0; i < 30000; i++) {
			struct trial trial = {
				.number = random_fixed(8, 6),
				.scale =
					random_below(2) ? (struct fixed){1, 0} : random_fixed(3, 3),
				.offset =
					random_below(2) ? (struct fixed){0, 0} : random_fixed(4, 3),
				.decimals = random_below(8) - 1,
				.width = width,
				.unit = units[random_below(COUNT(units))],
				.pad = random_below(5) == 0,
				.mark = random_below(2),
			};

			write_payload(&trial, payload, sizeof(payload));
			reference(&trial, expected, sizeof(expected));
			rig_set("main", payload);
			if (strcmp(text(), expected) != 0)
				fail_msg("%s on %d digits is %s, not %s", payload, width, text(),
					 expected);
			if (cells(expected) > width || expected[strspn(expected, "-.0123456789")])
				continue;
			/* The pass of an earlier number may have to finish first. */
			while (rig_display()->view.state == VIEW_SCROLLING)
				fake_clock_advance(SECOND);
			fake_clock_advance(50 * MILLISECOND);
			snprintf(on_wire, sizeof(on_wire), "%s%s", wires[0].modules[1].text,
				 width == 8 ? wires[0].modules[2].text : "");
			assert_string_equal(on_wire + width - cells(expected), expected);
			assert_int_equal(strspn(on_wire, " "), width - cells(expected));
		}
	}
}

static void payloads_as_people_send_them(void **state)
{
	static const char *const cases[][2] = {
		{"007", "007"},
		{"1.50", "1.50"},
		{"1.50000", "1.5"},
		{"000012", "12"},
		{"3.14159", "3.142"},
		{"9.9996", "10.00"},
		{"9999.5", "9999.5"},
		{"-0.0001", "0.000"},
		{"-0.0", "0.0"},
		{"-.5", "-0.5"},
		{"+5", "5"},
		{"1e3", "1000"},
		{"2.5E-2", "0.025"},
		{"1e-300", "0.000"},
		{"21,5", "21.5"},
		{"0,123", "0.123"},
		{"1234,567", "1235"},
		{"1,234.5", "1235"},
		{"1.234,4", "1234"},
		{"1,234,567", "1234567"},
		{"−4", "-4"},
		{"⁻4", "-4"},
		{"\u00AD4", "-4"},
		{"–4,5", "-4.5"},
		{"  21.5\t\r\n", "21.5"},
		{"\u00A042\u202F", "42"},
		{"\u200E-7", "-7"},
		{"４２", "42"},
		{"\"21.5\"", "21.5"},
		{" Unavailable ", "----"},
		{"NaN", "----"},
		{"12345678901234567890123", "12345678901234567890123"},
		{"192.168.100.200", "192.168.100.200"},
		{"1 2", "1 2"},
		{"{\"number\": 12345678901234567890.5}", "12345678901234567890.5"},
		{"{\"number\": 2.675, \"decimals\": 2}", "2.68"},
		{"{\"number\": -2.675, \"decimals\": \"2\"}", "-2.68"},
		{"{\"number\": 1.50}", "1.5"},
		{"{\"number\": 0.1, \"offset\": 0.2}", "0.3"},
		{"{\"number\": -5, \"pad\": true}", "-005"},
		{"{\"number\": 12, \"unit\": \"s\"}", "12 s"},
		{"{\"number\": 1e300}", "¯¯¯¯"},
		{"{\"number\": null, \"unit\": \"°\"}", "----"},
		{"{\"bar\": \"unknown\"}", "----"},
		{"{\"text\": \"unknown\"}", "unknown"},
	};

	rig_run(ONE_DISPLAY(""));
	for (size_t i = 0; i < COUNT(cases); i++) {
		rig_set("main", cases[i][0]);
		assert_string_equal(text(), cases[i][1]);
	}
}

static void what_is_no_certain_number_is_refused(void **state)
{
	static const char *const payloads[] = {
		"1,234",
		"-12,345",
		"{\"number\": \"1,234\"}",
		"{\"number\": 1e999}",
		"{\"number\": \"12:30\"}",
		"{\"number\": \"1 234\"}",
		"{\"number\": \"10²\"}",
		"{\"number\": \"0x10\"}",
		"{\"number\": \"\"}",
		"{\"number\": true}",
		"{\"number\": 1, \"scale\": \"1,000\"}",
	};

	rig_run(ONE_DISPLAY(""));
	rig_set("main", "5");
	for (size_t i = 0; i < COUNT(payloads); i++) {
		struct error error = {0};

		assert_false(display_set_page(rig_display(), "main", payloads[i], &error));
		assert_int_equal(error.kind, ERROR_INVALID);
		assert_string_equal(rig_shown(), "   5");
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(random_numbers_match_the_reference),
		RIG_TEST(payloads_as_people_send_them),
		RIG_TEST(what_is_no_certain_number_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
