/* What is visible, and what is left standing: never a number that nobody sent. */
#include "rig.h"

#include <string.h>

#define JOINED(uids) \
	ONE_BUS "displays: {d: {model: sc4dlitea, bus: b, on_stop: keep, uid: " uids "}}"

static char film[4096];

/* Adds each new picture of uid 1 in that time to the film. */
static void watch(usec time)
{
	static long pictures;

	if (!*film)
		pictures = -1;
	for (usec end = clock_now() + time; clock_now() < end; fake_clock_advance(MILLISECOND)) {
		if (wires[0].modules[1].pictures != pictures)
			text_append(film, sizeof(film), "%s|", wires[0].modules[1].text);
		pictures = wires[0].modules[1].pictures;
	}
}

static int set_up(void **state)
{
	film[0] = 0;
	return rig_set_up(state);
}

static void assert_refused(const char *command)
{
	struct error error = {0};
	long frames = wires[0].frames;

	assert_false(display_command(rig_display(), command, &error));
	assert_non_null(strstr(error.message, "only a part"));
	fake_clock_advance(20 * MILLISECOND);
	assert_int_equal(wires[0].frames, frames);
}

static void a_meter_that_hovers_gets_every_other_pass_whole(void **state)
{
	static const char *const values[] = {"9998", "10002", "9999", "10001", "9997", "9996"};

	rig_run(ONE_DISPLAY(""));
	for (size_t i = 0; i < COUNT(values); i++) {
		rig_set("main", values[i]);
		watch(SECOND);
	}
	assert_string_equal(film, "9998|   1|  10| 100|1000|9999|"
				  "   1|  10| 100|1000|0001|001 |01  |1   |    |9996|");
}

static void cut_by_notification(void)
{
	rig_notify("{\"number\": 7, \"duration\": \"100ms\"}");
}

static void cut_by_new_page(void)
{
	rig_set("other", "{\"number\": 7, \"ttl\": \"100ms\"}");
}

static void cut_by_removal(void)
{
	rig_remove("main");
	watch(100 * MILLISECOND);
	rig_set("main", "12345");
}

static void cut_by_no_value(void)
{
	rig_set("main", "unavailable");
	watch(100 * MILLISECOND);
	rig_set("main", "12345");
}

static void whatever_cuts_one_pass_waits_for_the_next(void **state)
{
	void (*const cuts[])(void) = {cut_by_notification, cut_by_new_page, cut_by_removal,
				      cut_by_no_value};

	for (size_t i = 0; i < COUNT(cuts); i++) {
		rig_run(ONE_DISPLAY(""));
		rig_set("main", "12345");
		film[0] = 0;
		for (int second = 0; second < 4; second++) {
			watch(SECOND);
			cuts[i]();
		}
		assert_non_null(strstr(film, "   1|  12| 123|1234|2345|345 |45  |5   |    |"));
		rig_stop();
		fake_clock_advance(SECOND);
	}
}

static void going_stale_ends_even_a_pass_that_must_finish(void **state)
{
	rig_run(ONE_DISPLAY("pages: {p: {topic: t, stale_after: 500ms}}"));
	rig_feed("p", "12345");
	rig_feed("p", "23456");
	watch(400 * MILLISECOND);
	rig_feed("p", "34567");
	watch(2 * SECOND);
	assert_string_equal(film, "   1|   2|  23| 234|----|");
}

static void a_standing_number_does_not_wait_for_a_scroll_that_comes_too_late(void **state)
{
	rig_run(ONE_DISPLAY("pages: {other: {number: 0}}"));
	rig_set("main", "9999");
	watch(4 * SECOND);
	rig_set("main", "10001");
	watch(SECOND / 2);
	assert_string_equal(film, "9999|   0|");
}

static void keep_looks_at_what_would_stand(void **state)
{
	rig_run(ONE_DISPLAY("on_stop: keep, pages: {other: {number: 0}}"));
	rig_set("main", "1234567");
	fake_clock_advance(1300 * MILLISECOND);
	rig_set("main", "door is open now");
	fake_clock_advance(300 * MILLISECOND);
	rig_stop();
	assert_string_equal(rig_shown(), "----");
}

static void keep_leaves_the_page_and_not_a_self_test_or_a_blink(void **state)
{
	rig_run(ONE_DISPLAY("on_stop: keep"));
	rig_set("main", "21.5");
	rig_command("test_pattern");
	assert_string_equal(rig_shown(), "1.234");
	rig_stop();
	assert_string_equal(rig_shown(), " 21.5");

	rig_run(ONE_DISPLAY("on_stop: keep, pages: {p: {number: 8, blink: true}}"));
	fake_clock_advance(500 * MILLISECOND);
	assert_string_equal(rig_shown(), "    ");
	rig_stop();
	assert_string_equal(rig_shown(), "   8");
}

static void a_command_does_not_freeze_a_self_test(void **state)
{
	rig_run(ONE_DISPLAY("pages: {p: {number: 7}}"));
	rig_command("test_pattern");
	assert_string_equal(rig_shown(), "1.234");
	rig_command("{\"command\": \"dots\", \"mask\": 0}");
	assert_string_equal(rig_shown(), "   7");
}

static void only_a_whole_picture_is_saved(void **state)
{
	rig_run(JOINED("[1, 2]"));
	rig_set("main", "1234567890");
	fake_clock_advance(1000 * MILLISECOND);
	assert_refused("{\"command\": \"save\", \"slot\": 0}");

	rig_set("main", "{\"number\": 123456, \"blink\": true}");
	fake_clock_advance(600 * MILLISECOND);
	assert_refused("{\"command\": \"save\", \"slot\": 0, \"module\": 1}");

	const struct logged_frame *log = wires[0].log + wires[0].frames;
	rig_command("{\"command\": \"save\", \"slot\": 0}");
	fake_clock_advance(50 * MILLISECOND);
	assert_memory_equal(log[0].bytes, "\1a\0\0\x22\xD3", 6);
	assert_memory_equal(log[2].bytes, "\1s\0", 3);
}

static void a_command_for_one_module_leaves_no_part_on_the_others(void **state)
{
	rig_run(JOINED("[2, 1]"));
	rig_set("main", "123456");
	assert_string_equal(rig_shown(), "3456");
	rig_command("{\"command\": \"unsigned\", \"value\": 5, \"module\": 0}");
	assert_string_equal(rig_shown(), "----");
	rig_stop();
	assert_string_equal(rig_shown(), "----");
}

static void a_module_that_leaves_a_display_is_blanked(void **state)
{
	rig_run(JOINED("[1, 2]"));
	rig_set("main", "123456");
	fake_clock_advance(SECOND);
	assert_string_equal(wires[0].modules[2].text, "3456");
	rig_run(JOINED("[1]"));
	assert_string_equal(wires[0].modules[2].text, "    ");
}

static void blinking_hides_no_digit(void **state)
{
	rig_run(ONE_DISPLAY(""));
	rig_notify("{\"number\": 123456789, \"blink\": true, \"scroll_step\": \"100ms\"}");
	watch(2300 * MILLISECOND);
	assert_string_equal(film, "   1|  12| 123|1234|2345|    |3456|4567|5678|6789|789 |    |"
				  "89  |9   |    |");
}

static void a_pass_that_begins_in_the_dark_skips_no_step(void **state)
{
	rig_run(ONE_DISPLAY(""));
	rig_set("main", "{\"number\": 9, \"blink\": true}");
	watch(600 * MILLISECOND);
	rig_set("main", "{\"number\": 12345, \"blink\": true, \"scroll_step\": \"100ms\"}");
	watch(600 * MILLISECOND);
	assert_string_equal(film, "   9|    |   1|  12| 123|");
}

static void a_refresh_does_not_prolong_the_pass_of_a_module_that_scrolls_by_itself(void **state)
{
	/* Five characters and the module's width are 56 columns, so a pass takes 7 s. */
	rig_run("buses: {b: {type: serial, device: /wire/0}}\n"
		"displays: {d: {model: scdm168, bus: b, speed: 3, refresh: 1s}}");
	rig_set("main", "11111");
	rig_set("main", "22222");
	fake_clock_advance(SECOND);
	rig_set("main", "33333");
	fake_clock_advance(7 * SECOND);
	assert_memory_equal(wires[0].log[wires[0].frames - 1].bytes, "\37533333", 6);
}

static void a_refresh_does_not_prolong_a_pass_that_a_save_came_into(void **state)
{
	rig_run("buses: {b: {type: serial, device: /wire/0}}\n"
		"displays: {d: {model: scdm168, bus: b, speed: 3, refresh: 1s}}");
	rig_set("main", "11111");
	fake_clock_advance(5 * SECOND);
	rig_command("save_startup");
	rig_set("main", "33333");
	fake_clock_advance(3 * SECOND);
	assert_memory_equal(wires[0].log[wires[0].frames - 1].bytes, "\37533333", 6);
}

static void a_command_for_one_module_leaves_no_part_of_a_word(void **state)
{
	rig_run(JOINED("[2, 1]"));
	rig_set("main", "{\"text\": \"  SOS\"}");
	assert_string_equal(rig_shown(), "5   ");
	rig_command("{\"command\": \"identify\", \"module\": 0}");
	fake_clock_advance(SECOND);
	assert_string_equal(rig_shown(), "----");
}

static void saving_brings_no_old_text_back(void **state)
{
	rig_run("buses: {b: {type: serial, device: /wire/0}}\n"
		"displays: {d: {model: scdm168, bus: b, pages: {other: {text: a}}}}");
	rig_set("main", "11111");
	fake_clock_advance(SECOND);
	/* Its pass would not fit into the turn, so it waits. */
	rig_set("main", "22222");
	fake_clock_advance(SECOND);

	long before = wires[0].frames;
	rig_command("save_startup");
	fake_clock_advance(SECOND);
	assert_memory_equal(wires[0].log[before].bytes, "\37522222", 6);
	for (long i = before; i < wires[0].frames; i++)
		assert_memory_not_equal(wires[0].log[i].bytes, "\37511111", 6);
}

static void a_command_for_one_module_leaves_no_part_of_a_label(void **state)
{
	rig_run(JOINED("[2, 1, 3]"));
	rig_set("main", "{\"text\": \"on\", \"label\": \"room 12\"}");
	assert_string_equal(rig_shown(), " 12?");
	rig_command("{\"command\": \"unsigned\", \"value\": 5, \"module\": 0}");
	assert_string_equal(rig_shown(), "----");
}

#define LABELLED(label, number) "{\"label\": \"" label "\", \"number\": " number "}"

static void a_value_never_follows_the_label_of_another(void **state)
{
	static const char *const payloads[] = {
		LABELLED("1", "21.5"), LABELLED("1", "21.6"), LABELLED("2", "30.5"),
		LABELLED("3", "4"),    LABELLED("4", "10.5"),
	};

	rig_run(ONE_DISPLAY(""));
	for (size_t i = 0; i < COUNT(payloads); i++) {
		rig_set("main", payloads[i]);
		watch(1500 * MILLISECOND);
	}
	rig_set("main", LABELLED("5", "11.5"));
	watch(300 * MILLISECOND);
	rig_set("main", "7");
	watch(100 * MILLISECOND);
	assert_string_equal(film, "1?  | 21.5| 21.6|2?  | 30.5|3? 4|4?  | 10.5|5?  |   7|");
}

static void a_new_label_waits_for_the_next_turn(void **state)
{
	rig_run(ONE_DISPLAY("pages: {other: {number: 9, duration: 1s}}"));
	rig_set("main", LABELLED("1", "21.5"));
	fake_clock_advance(100 * MILLISECOND);
	watch(2 * SECOND);
	rig_set("main", LABELLED("2", "30.5"));
	watch(3 * SECOND);
	assert_string_equal(film, "1?  | 21.5|   9|2?  | 30.5|");
}

static void a_replaced_notification_shows_its_new_label(void **state)
{
	rig_run(ONE_DISPLAY(""));
	rig_notify("{\"id\": \"n\", \"label\": \"1\", \"number\": 21.5}");
	fake_clock_advance(100 * MILLISECOND);
	watch(2 * SECOND);
	rig_notify("{\"id\": \"n\", \"label\": \"2\", \"number\": 30.5}");
	watch(6 * SECOND);
	assert_string_equal(film, "1?  | 21.5|2?  | 30.5|    |");
}

static void a_label_wakes_nobody_while_the_light_is_off(void **state)
{
	rig_run(ONE_DISPLAY("refresh: 0"));
	rig_set("main", LABELLED("1", "21.5"));
	assert_true(display_set_light(rig_display(), "OFF", &(struct error){0}));
	fake_clock_advance(10 * SECOND);

	long before = fake_clock_wakeups;
	fake_clock_advance(10 * MINUTE);
	assert_int_equal(fake_clock_wakeups, before);
	assert_true(display_set_light(rig_display(), "ON", &(struct error){0}));
	watch(7 * SECOND);
	assert_string_equal(film, "1?  | 21.5|1?  | 21.5|");
}

static void a_new_blink_does_not_restart_the_text_that_a_module_scrolls(void **state)
{
	rig_run("buses: {b: {type: serial, device: /wire/0}}\n"
		"displays: {d: {model: scdm168, bus: b, pages: {other: {text: a}}}}");
	rig_set("main", "11111");
	fake_clock_advance(SECOND);

	long before = wires[0].frames;
	rig_set("main", "{\"number\": 22222, \"blink\": true}");
	fake_clock_advance(20 * SECOND);
	assert_true(wires[0].frames > before);
	for (long i = before; i < wires[0].frames; i++)
		assert_memory_not_equal(wires[0].log[i].bytes, "\37511111", 6);
}

static void a_stall_skips_no_step(void **state)
{
	rig_run(ONE_DISPLAY(""));
	rig_set("main", "{\"text\": \"0123456789\", \"scroll_step\": \"50ms\"}");
	watch(160 * MILLISECOND);
	fake_clock_spend(350 * MILLISECOND);
	watch(110 * MILLISECOND);
	assert_string_equal(film, "   0|  01| 012|0123|1234|2345|3456|");
}

static void a_time_does_not_change_within_a_pass(void **state)
{
	fake_clock_set_wall(NOON - SECOND);
	rig_run(ONE_DISPLAY("pages: {p: {clock: '%H%M%S'}}"));
	watch(2400 * MILLISECOND);
	assert_string_equal(film, "   1|  11| 115|1159|1595|5959|959 |59  |9   |");
}

int main(void)
{
#define VIEW_TEST(test) cmocka_unit_test_setup_teardown(test, set_up, rig_tear_down)
	const struct CMUnitTest tests[] = {
		VIEW_TEST(a_meter_that_hovers_gets_every_other_pass_whole),
		VIEW_TEST(whatever_cuts_one_pass_waits_for_the_next),
		VIEW_TEST(going_stale_ends_even_a_pass_that_must_finish),
		VIEW_TEST(a_standing_number_does_not_wait_for_a_scroll_that_comes_too_late),
		VIEW_TEST(keep_looks_at_what_would_stand),
		VIEW_TEST(keep_leaves_the_page_and_not_a_self_test_or_a_blink),
		VIEW_TEST(a_command_does_not_freeze_a_self_test),
		VIEW_TEST(only_a_whole_picture_is_saved),
		VIEW_TEST(a_command_for_one_module_leaves_no_part_on_the_others),
		VIEW_TEST(a_module_that_leaves_a_display_is_blanked),
		VIEW_TEST(blinking_hides_no_digit),
		VIEW_TEST(a_pass_that_begins_in_the_dark_skips_no_step),
		VIEW_TEST(a_refresh_does_not_prolong_the_pass_of_a_module_that_scrolls_by_itself),
		VIEW_TEST(a_refresh_does_not_prolong_a_pass_that_a_save_came_into),
		VIEW_TEST(a_command_for_one_module_leaves_no_part_of_a_word),
		VIEW_TEST(saving_brings_no_old_text_back),
		VIEW_TEST(a_command_for_one_module_leaves_no_part_of_a_label),
		VIEW_TEST(a_value_never_follows_the_label_of_another),
		VIEW_TEST(a_new_label_waits_for_the_next_turn),
		VIEW_TEST(a_replaced_notification_shows_its_new_label),
		VIEW_TEST(a_label_wakes_nobody_while_the_light_is_off),
		VIEW_TEST(a_new_blink_does_not_restart_the_text_that_a_module_scrolls),
		VIEW_TEST(a_stall_skips_no_step),
		VIEW_TEST(a_time_does_not_change_within_a_pass),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
