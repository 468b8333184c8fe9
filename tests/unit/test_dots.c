/* What content looks like on a matrix. */
#include <string.h>

#include "sights.h"

#define BLOCKS(count) "max7219, board: fc16, chips: " #count

static void assert_shows(const char *payload, const char *dots)
{
	sight_set(payload);
	assert_string_equal(sight_dots(), dots);
}

static void the_larger_font_is_used_where_it_fits(void **state)
{
	sight_run(BLOCKS(8));
	assert_shows("1234567890",
		     ".......#....###..####..#..#..#####..###..#####..###...###...###.\n"
		     "......##...#...#.....#.#..#..#.....#.........#.#...#.#...#.#...#\n"
		     ".....#.#.......#.....#.#..#..#.....#........#..#...#.#...#.#...#\n"
		     ".......#.....##...###..#####.####..####.....#...###...####.#.#.#\n"
		     ".......#....#........#....#......#.#...#...#...#...#.....#.#...#\n"
		     ".......#...#.........#....#......#.#...#...#...#...#.....#.#...#\n"
		     ".....#####.#####.####.....#..####...###....#....###...###...###.\n"
		     "................................................................\n");
}

static void a_clock_fills_four_blocks(void **state)
{
	sight_run(BLOCKS(4));
	assert_shows("{\"stopwatch\": \"12m34s\"}", "..##....####........####.....###\n"
						    ".###...##..##..##..##..##...####\n"
						    "####.......##..##......##..##.##\n"
						    "..##......##.........###..##..##\n"
						    "..##.....##............##.##..##\n"
						    "..##....##.....##......##.######\n"
						    "..##...##......##..##..##.....##\n"
						    "######.######.......####......##\n");
	assert_shows("{\"stopwatch\": \"56m07s\"}", "######...###........####..######\n"
						    "##......##.....##..##..##.....##\n"
						    "##.....##......##..##..##.....##\n"
						    "#####..#####.......##..##....##.\n"
						    "....##.##..##......##..##....##.\n"
						    "....##.##..##..##..##..##...##..\n"
						    "##..##.##..##..##..##..##...##..\n"
						    ".####...####........####....##..\n");
	assert_shows("{\"stopwatch\": \"89m\"}", ".####...####........####...####.\n"
						 "##..##.##..##..##..##..##.##..##\n"
						 "##..##.##..##..##..##..##.##..##\n"
						 ".####..##..##......##..##.##..##\n"
						 "##..##..#####......##..##.##..##\n"
						 "##..##.....##..##..##..##.##..##\n"
						 "##..##....##...##..##..##.##..##\n"
						 ".####...###.........####...####.\n");
}

static void an_icon_and_a_label_stand_at_the_left(void **state)
{
	sight_run(BLOCKS(4));
	assert_shows("{\"number\": 21.5, \"unit\": \"°C\", \"icon\": \"thermometer\"}",
		     "..#.............................\n"
		     ".#.#.##.....###..#....###.##..##\n"
		     ".#.#..........#.##....#...##.#..\n"
		     ".#.#.##.....###..#....###....#..\n"
		     ".###........#....#......#....#..\n"
		     "#####.......###.###.#.###.....##\n"
		     "#####...........................\n"
		     ".###............................\n");
	assert_shows("{\"number\": 21.5, \"unit\": \"°\", \"label\": \"In\"}",
		     "###.............................\n"
		     ".#..............###..#....###.##\n"
		     ".#..###...........#.##....#...##\n"
		     ".#..#..#........###..#....###...\n"
		     ".#..#..#........#....#......#...\n"
		     ".#..#..#........###.###.#.###...\n"
		     "###.#..#........................\n"
		     "................................\n");
}

static void an_icon_stands_while_the_rest_scrolls(void **state)
{
	sight_run(BLOCKS(3));
	/* Sixteen strokes, each with a dark column after it, in the 21 columns beside the icon. */
	sight_set("{\"text\": \"||||||||||||||||\", \"icon\": [\"#.\", \".#\"]}");
	for (int step = 0; step < 2 * (31 + 21); step++, fake_clock_advance(40 * MILLISECOND)) {
		assert_int_equal(sight_cell(0), 1);
		assert_int_equal(sight_cell(1), 2);
		assert_int_equal(sight_cell(2), 0);
		for (int x = 3; x < 24; x++) {
			int column = x - 23 + step % (31 + 21);

			assert_int_equal(sight_cell(x),
					 column >= 0 && column < 31 && column % 2 == 0 ? 0x7F : 0);
		}
	}
}

static void an_icon_needs_a_matrix_of_24_columns(void **state)
{
	static const char *const wrong[] = {"\"sunny\"", "[\"#########\"]", "[]", "{}"};

	sight_run(BLOCKS(2));
	sight_set("{\"number\": 7, \"icon\": \"SUN\"}");
	assert_int_equal(sight_cell(0) | sight_cell(3), 0);
	sight_run("max7219, board: digits, chips: 3");
	sight_set("{\"text\": \"7\", \"icon\": \"sun\"}");
	assert_memory_equal(sight_text(), "7 ", 2);

	for (size_t i = 0; i < COUNT(wrong); i++) {
		AUTO_FREE char *payload = xformat("{\"number\": 1, \"icon\": %s}", wrong[i]);
		struct error error = {0};

		assert_false(display_set_page(rig_display(), "main", payload, &error));
		assert_non_null(
			strstr(error.message, i ? "icon" : "thermometer, up, warning, wind"));
	}
}

static void one_block_alone(void **state)
{
	sight_run("ht16k33, board: 8x8");
	assert_shows("21.5", "........\n"
			     ".###.###\n"
			     "...#...#\n"
			     ".###.###\n"
			     ".#...#..\n"
			     ".###.###\n"
			     "........\n"
			     "........\n");
	assert_shows("null", "........\n"
			     "........\n"
			     "........\n"
			     ".##.##..\n"
			     "........\n"
			     "........\n"
			     "........\n"
			     "........\n");
}

static void the_test_pattern_numbers_the_blocks(void **state)
{
	sight_run(BLOCKS(4));
	rig_command("test_pattern");
	fake_clock_advance(100 * MILLISECOND);
	assert_string_equal(sight_dots(), "######......#....####....#..#...\n"
					  "#..........###.......#...#..#...\n"
					  "#.........#####......#...#..#...\n"
					  "####.....#######..###....#####..\n"
					  "#..........###.......#......#...\n"
					  "#..........###.......#......#...\n"
					  "#..........###...####.......#...\n"
					  "#..........###..................\n");
}

static const char *own_text(const char *payload)
{
	sight_set(payload);
	return rig_display()->view.panel->modules[0].sent.text;
}

static void a_module_with_its_own_font(void **state)
{
	sight_run("scdm168");
	assert_shows("{\"number\": 0.4, \"unit\": \"g\"}", "................\n"
							   ".......###...#.#\n"
							   ".......#.#...#.#\n"
							   ".......#.#...###\n"
							   ".......#.#.....#\n"
							   ".......###.#...#\n"
							   "................\n"
							   "................\n");
	assert_string_equal(own_text("{\"number\": 4, \"unit\": \"g\"}"), "4g");
	assert_string_equal(own_text("{\"number\": 21.5, \"label\": \"In\"}"), "In");
	assert_string_equal(own_text("{\"number\": 21.5, \"label\": \"1\"}"), "1=");
	assert_string_equal(own_text("{\"number\": 1450, \"unit\": \"1/min\"}"), "1450 1/min");
	sight_run("scdm168");
	/* In the narrow font it would fit, as 1.234. */
	assert_string_equal(own_text("{\"text\": \"1,234\"}"), "1,234");
	assert_non_null(strstr(sight_warning(), "ambiguous"));
}

/* One block has room for 1d, but not for 11h. */
static void hours_that_do_not_fit_never_become_days(void **state)
{
	sight_run("max7219, board: fc16");
	sight_set("{\"countdown\": \"11h\"}");
	assert_string_equal(rig_display()->deck.current->strip.text, "11h00");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(the_larger_font_is_used_where_it_fits),
		RIG_TEST(a_clock_fills_four_blocks),
		RIG_TEST(an_icon_and_a_label_stand_at_the_left),
		RIG_TEST(an_icon_stands_while_the_rest_scrolls),
		RIG_TEST(an_icon_needs_a_matrix_of_24_columns),
		RIG_TEST(one_block_alone),
		RIG_TEST(the_test_pattern_numbers_the_blocks),
		RIG_TEST(a_module_with_its_own_font),
		RIG_TEST(hours_that_do_not_fit_never_become_days),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
