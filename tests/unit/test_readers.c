/* The small parsers, and the traps of the libraries under them. */
#include <string.h>

#include "base/decode.h"
#include "base/duration.h"
#include "content/font.h"
#include "rig.h"

static void json_is_strict_where_cjson_is_not(void **state)
{
	static const char *const broken[] = {
		"12:30",	 "{} x",	   "{\"a\": 1, \"a\": 2}",
		"\"a\\u0000b\"", "\"\\uZZZZ\"",	   "\"\\ud800\"",
		"\"a\nb\"",	 "{\"a\": 01}",	   "{\"a\": 1.}",
		"{\"a\": +1}",	 "{\"a\": nah}",   "{'a': 1}",
		"{\"a\": 1,}",	 "{\"a\": \"x",	   "\"\\",
		"{\"a\": 1 \1}", "{\"a\": truex}", "",
	};

	for (size_t i = 0; i < COUNT(broken); i++) {
		struct error error = {0};

		if (json_parse(broken[i], JSON_STRICT, &error))
			fail_msg("took %s", broken[i]);
		assert_int_equal(error.kind, ERROR_MALFORMED);
	}
}

static void json_keeps_the_digits_of_numbers(void **state)
{
	struct error error = {0};
	AUTO_FREE char *text = json_finish(json_parse(
		"{\"a\": [1.50, nan, -1e999], \"1\": \"2\", \"b\": {\"c\": 0.1234567890123456789012}}",
		JSON_FOREIGN, &error));

	assert_string_equal(
		text,
		"{\"a\":[1.50,null,-1e999],\"1\":\"2\",\"b\":{\"c\":0.1234567890123456789012}}");
}

static void text_is_decoded_or_refused(void **state)
{
#define BYTES(literal) literal, sizeof(literal) - 1
	static const struct {
		const char *bytes;
		size_t length;
		const char *text;
	} cases[] = {
		{BYTES("21°"), "21°"},
		{BYTES("21.5\0"), "21.5"},
		{BYTES("\xEF\xBB\xBF-1"), "-1"},
		{BYTES("1\xB0 \x80 \x96"), "1° € –"},
		{BYTES("\xFF\xFE-\0\xB0\0\x3D\xD8\x00\xDE"), "-°😀"},
		{BYTES("\xFE\xFF\0-\0\xB0"), "-°"},
		{BYTES("\xED\xA0\x80"), "í\u00A0€"},
		{BYTES("\xFF\xFE-"), NULL},
		{BYTES("\xFF\xFE\x3D\xD8"), NULL},
		{BYTES("1\0"
		       "2\0"),
		 NULL},
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct error error = {0};
		AUTO_FREE char *text = text_decode(cases[i].bytes, cases[i].length, &error);

		if (!text_equal(text, cases[i].text))
			fail_msg("case %zu gave %s", i, text ? text : error.message);
	}
}

static void durations(void **state)
{
	static const struct {
		const char *text;
		usec length; /* -1 if it is refused */
	} cases[] = {
		{"90", 90 * SECOND},
		{"0.25", 250000},
		{"250ms", 250000},
		{" 5 M ", 5 * MINUTE},
		{"1h30m", 90 * MINUTE},
		{"1,5h", 90 * MINUTE},
		{"2d", 2 * DAY},
		{"00:01:30", 90 * SECOND},
		{"0:05:00", 5 * MINUTE},
		{"01:30", -1},
		{"00:60:00", -1},
		{"-5", -1},
		{"1h30", -1},
		{"5 months", -1},
		{"1,500", -1},
		{"", -1},
		{"3651d", -1},
		{"999999999d", -1},
		{"99999999999", -1},
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		AUTO_JSON cJSON *object = cJSON_CreateObject();
		struct error error = {0};
		usec length =
			read_duration(cJSON_AddStringToObject(object, "ttl", cases[i].text),
				      (struct duration_rule){0, DURATION_MAX, false}, -1, &error);

		assert_int_equal(length, cases[i].length);
		assert_int_equal(error.kind, length < 0 ? ERROR_INVALID : ERROR_NONE);
	}
}

static void the_fonts_cover_printable_ascii_and_the_degree_sign(void **state)
{
	uint32_t columns[FONT_COLUMNS_MAX];

	for (uint32_t character = '!'; character <= DEGREE_SIGN; character++) {
		if (character > '~')
			character = DEGREE_SIGN;
		assert_true(font_5x7(character, columns) > 0);
		/* These three light the point instead. */
		assert_true(font_segments(character) > 0 || strchr(".,:", (int)character));
	}
}

static void every_model_fits_the_capacities(void **state)
{
	for (const struct model *const *row = models; *row; row++) {
		const struct model *model = *row;

		for (const struct board *board = model->boards; board->geometry.width; board++) {
			assert_in_range(board->geometry.width, 1, PICTURE_CELLS);
			assert_in_range(board->geometry.rows, 0, 32);
		}
		assert_true(!model->own_font || model->own_font->longest < VALUE_BYTES);
		for (int i = 0; model->options && model->options[i].name; i++)
			assert_true(i < PARAMETERS_MAX && model->options[i].optional);
		for (const struct command_type *command = model->commands; command && command->name;
		     command++)
			for (int i = 0; command->arguments && command->arguments[i].name; i++)
				assert_true(i < PARAMETERS_MAX &&
					    command->arguments[i].max_length <= VALUE_BYTES);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(json_is_strict_where_cjson_is_not),
		cmocka_unit_test(json_keeps_the_digits_of_numbers),
		cmocka_unit_test(text_is_decoded_or_refused),
		cmocka_unit_test(durations),
		cmocka_unit_test(the_fonts_cover_printable_ascii_and_the_degree_sign),
		cmocka_unit_test(every_model_fits_the_capacities),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
