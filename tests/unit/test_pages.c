/* Turns, lifetimes, scrolling and notifications. Reading the wire takes 20 ms of the fake clock. */
#include <string.h>

#include "rig.h"

/* The page in each of the coming seconds, by the first letter of its name. */
static const char *turns(int seconds)
{
	static char letters[64];

	for (int i = 0; i < seconds; i++) {
		fake_clock_advance(SECOND / 2);
		letters[i] = (char)(*rig_page() ? *rig_page() : '-');
		fake_clock_advance(SECOND / 2);
	}
	letters[seconds] = 0;
	return letters;
}

static void set_three(void)
{
	rig_run(ONE_DISPLAY(""));
	rig_set("a", "{\"number\": 1, \"duration\": 2}");
	rig_set("b", "{\"number\": 2, \"duration\": 3}");
	rig_set("c", "{\"number\": 3, \"duration\": 1}");
}

static void equals_take_turns_in_the_order_they_came(void **state)
{
	set_three();
	assert_string_equal(turns(13), "caabbbcaabbbc");
}

static void only_the_highest_priority_shows(void **state)
{
	set_three();
	rig_set("h", "{\"number\": 9, \"priority\": 1, \"ttl\": 4}");
	rig_set("l", "{\"number\": 0, \"duration\": 1}");
	assert_string_equal(turns(9), "hhhhlcaab");
	assert_string_equal(rig_take_events(), "page_done:h ");
}

static void removing_the_current_page_gives_the_next_a_full_turn(void **state)
{
	set_three();
	assert_string_equal(turns(2), "ca");
	rig_remove("a");
	assert_string_equal(turns(5), "bbbcb");
}

static void a_chatty_page_neither_takes_nor_lengthens_a_turn(void **state)
{
	char payload[64], seen[13] = "";

	set_three();
	for (int i = 0; i < 12; i++) {
		snprintf(payload, sizeof(payload), "{\"number\": %d, \"duration\": 2}", i);
		rig_set("a", payload);
		seen[i] = *turns(1);
	}
	assert_string_equal(seen, "caabbbcaabbb");
}

static void a_lone_page_ages_on_time(void **state)
{
	rig_run(ONE_DISPLAY(""));
	rig_set("a", "{\"number\": 7, \"stale_after\": \"1h\", \"ttl\": \"2h\"}");
	fake_clock_advance(HOUR - 30 * MILLISECOND);
	assert_string_equal(rig_shown(), "   7");
	assert_string_equal(rig_shown(), "----");
	fake_clock_advance(HOUR - 40 * MILLISECOND);
	assert_string_equal(rig_shown(), "----");
	assert_string_equal(rig_shown(), "    ");
	assert_string_equal(rig_take_events(), "page_done:a ");
}

static void a_scroll_enters_from_the_right_and_finishes_its_pass(void **state)
{
	static const char *const steps[] = {"   1",  "  12", " 123.", "123.4", "23.45",
					    "3.45 ", "45  ", "5   ",  "    "};

	rig_run(ONE_DISPLAY(""));
	rig_set("other", "0");
	fake_clock_advance(SECOND);
	rig_set("long", "{\"text\": \"123.45\", \"duration\": 1}");
	for (size_t i = 0; i < COUNT(steps); i++) {
		assert_string_equal(rig_shown(), steps[i]);
		/* The same text does not start again. */
		rig_set("long", "{\"text\": \"123.45\", \"duration\": 1}");
		fake_clock_advance(280 * MILLISECOND);
	}
	assert_string_equal(rig_shown(), "   0");
}

static void a_long_number_that_keeps_changing_is_seen_whole(void **state)
{
	char payload[16], seen[512] = "";

	rig_run(ONE_DISPLAY(""));
	for (int i = 0; i < 22; i++) {
		snprintf(payload, sizeof(payload), "%d", 500000 + 1111 * i);
		rig_set("main", payload);
		text_append(seen, sizeof(seen), "%s|", rig_shown());
		fake_clock_advance(280 * MILLISECOND);
	}
	assert_string_equal(seen, "   5|"
				  "   5|  50| 501|5011|0111|1111|111 |11  |1   |    |"
				  "   5|  51| 511|5111|1111|1110|110 |10  |0   |    |   5|");
}

static void blinking_is_half_a_second_each_way_however_often_it_is_set(void **state)
{
	rig_run(ONE_DISPLAY(""));
	for (int i = 0; i < 20; i++) {
		rig_set("a", i % 2 ? "{\"number\": 1, \"blink\": true}"
				   : "{\"number\": 2, \"blink\": true}");
		assert_string_equal(rig_shown(), i / 5 % 2 ? "    " : i % 2 ? "   1" : "   2");
		fake_clock_advance(80 * MILLISECOND);
	}
}

static void notifications_wait_in_order_and_the_rotation_goes_on(void **state)
{
	set_three();
	assert_string_equal(turns(4), "caab");
	rig_notify("{\"id\": \"x\", \"number\": 7, \"duration\": 2}");
	rig_notify("{\"id\": \"y\", \"number\": 8, \"duration\": 1}");
	rig_notify("{\"id\": \"z\", \"number\": 9, \"duration\": 1}");
	rig_notify("{\"id\": \"y\", \"number\": 6, \"duration\": 3}");
	assert_string_equal(turns(10), "xxyyyzbbca");
	assert_string_equal(rig_take_events(), "page_done:x page_done:y page_done:z ");
}

static void the_same_content_replaces_a_notification_without_an_id(void **state)
{
	rig_run(ONE_DISPLAY(""));
	rig_notify("door");
	rig_notify("{\"text\": \"door\"}");
	rig_notify("{\"text\": \"door\", \"id\": \"a\"}");
	rig_notify("1.5");
	rig_notify("1.50");
	assert_int_equal(deck_count(&rig_display()->deck, true), 4);
	display_dismiss(rig_display(), "a");
	assert_int_equal(deck_count(&rig_display()->deck, true), 3);
	display_dismiss(rig_display(), NULL);
	assert_string_equal(rig_shown(), "    ");
}

static void a_notification_waits_for_its_display_until_its_ttl(void **state)
{
	rig_run(ONE_DISPLAY(""));
	wire_unplug(&wires[0]);
	rig_notify("{\"id\": \"old\", \"number\": 1}");
	fake_clock_advance(4 * MINUTE);
	rig_notify("{\"id\": \"new\", \"number\": 2}");
	fake_clock_advance(2 * MINUTE - SECOND / 2);
	wires[0].unplugged = false;
	fake_clock_advance(SECOND);
	assert_string_equal(rig_shown(), "   2");
	assert_string_equal(turns(6), "nnnn--");
}

static void a_takeover_outlasts_bound_values_and_refreshes(void **state)
{
	rig_run(ONE_DISPLAY("pages: {p: {topic: t}}"));
	rig_command("{\"command\": \"unsigned\", \"value\": 5}");
	long frames = wires[0].frames;
	rig_feed("p", "7");
	fake_clock_advance(5 * MINUTE);
	assert_int_equal(wires[0].frames, frames);
	assert_string_equal(rig_page(), "");
	rig_command("resume");
	assert_string_equal(rig_shown(), "   7");
}

static void a_self_test_ends_after_ten_seconds(void **state)
{
	rig_run(ONE_DISPLAY("pages: {p: {number: 7}}"));
	rig_command("test_pattern");
	assert_string_equal(rig_shown(), "1.234");
	rig_command("identify");
	fake_clock_advance(10 * SECOND - 30 * MILLISECOND);
	assert_string_equal(rig_shown(), "   1");
	assert_string_equal(rig_shown(), "   7");
}

static void a_bound_page_with_a_ttl_comes_and_goes(void **state)
{
	rig_run(ONE_DISPLAY("pages: {a: {number: 1}, bell: {topic: t, ttl: 2, priority: 9}}"));
	assert_string_equal(turns(3), "aaa");
	rig_feed("bell", "5");
	assert_string_equal(turns(3), "bba");
}

static void an_empty_message_among_many_topics_is_not_this_pages(void **state)
{
	rig_run(ONE_DISPLAY("pages: {a: {topic: r/+, where: {id: 5}, path: t}}"));
	rig_feed("a", "{\"id\": 5, \"t\": 21}");
	rig_feed("a", "");
	assert_string_equal(rig_shown(), "  21");
}

static void a_reload_keeps_the_turn_the_value_and_the_wire_quiet(void **state)
{
	rig_run(ONE_DISPLAY("pages: {a: {topic: t, duration: 4}, b: {number: 2}}"));
	rig_feed("a", "1.26");
	assert_string_equal(turns(2), "aa");
	long frames = wires[0].frames;
	rig_run(ONE_DISPLAY("pages: {a: {topic: t, duration: 4}, b: {number: 3}}"));
	assert_int_equal(wires[0].frames, frames);
	rig_run(ONE_DISPLAY("pages: {a: {topic: t, duration: 4, decimals: 1}, b: {number: 3}}"));
	assert_string_equal(rig_shown(), "  1.3");
	assert_string_equal(turns(3), "aab");
	assert_int_equal(wires[0].opens, 1);
}

static void a_scroll_that_could_not_finish_waits_for_the_next_turn(void **state)
{
	char payload[64], seen[512] = "";

	rig_run(ONE_DISPLAY("pages: {other: {number: 0, duration: 600ms}}"));
	for (int i = 0; i < 14; i++) {
		snprintf(payload, sizeof(payload), "{\"text\": \"%d\", \"duration\": 1}",
			 12340 + i);
		rig_set("n", payload);
		text_append(seen, sizeof(seen), "%s|", rig_shown());
		fake_clock_advance(280 * MILLISECOND);
	}
	assert_string_equal(
		seen, "   1|  12| 123|1234|2340|340 |40  |0   |    |   0|   0|   1|  12| 123|");
}

static void frequent_alerts_do_not_pin_a_scrolling_page(void **state)
{
	bool moved_on = false;

	rig_run(ONE_DISPLAY("pages: {a: {text: a long text}, b: {number: 8}}"));
	for (int i = 0; i < 3; i++) {
		rig_notify("{\"number\": 1, \"duration\": \"200ms\"}");
		moved_on |= *turns(1) == 'b';
	}
	assert_true(moved_on);
}

static void a_notification_that_waited_scrolls_from_its_start(void **state)
{
	rig_run(ONE_DISPLAY(""));
	wire_unplug(&wires[0]);
	rig_notify("{\"number\": 123456789, \"scroll_step\": \"1s\"}");
	fake_clock_advance(5500 * MILLISECOND);
	wires[0].unplugged = false;
	long before = wires[0].modules[1].pictures;
	fake_clock_advance(SECOND);
	assert_string_equal(rig_shown(), "   1");
	assert_int_equal(wires[0].modules[1].pictures, before + 1);
}

static void a_takeover_leaves_no_part_of_a_scrolling_number(void **state)
{
	static const char *const commands[] = {"{\"command\": \"dots\", \"mask\": 0}",
					       "{\"command\": \"identify\", \"module\": 1}"};

	rig_run(ONE_BUS "displays: {d: {model: sc4dlitea, bus: b, uid: [1, 2]}}");
	for (size_t i = 0; i < COUNT(commands); i++) {
		rig_set("main", "1234567890");
		fake_clock_advance(3 * SECOND);
		rig_command(commands[i]);
		fake_clock_advance(SECOND);
		assert_string_equal(rig_shown(), "----");
	}
}

static void keep_leaves_no_part_of_any_scroll(void **state)
{
	static const char *const payloads[] = {"123456 W", "{\"text\": \"BOSS is here\"}",
					       "{\"clock\": \"%T\"}"};

	for (size_t i = 0; i < COUNT(payloads); i++) {
		rig_run(ONE_DISPLAY("on_stop: keep"));
		rig_set("main", payloads[i]);
		fake_clock_advance(1300 * MILLISECOND);
		rig_stop();
		assert_string_equal(rig_shown(), "----");
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(equals_take_turns_in_the_order_they_came),
		RIG_TEST(only_the_highest_priority_shows),
		RIG_TEST(removing_the_current_page_gives_the_next_a_full_turn),
		RIG_TEST(a_chatty_page_neither_takes_nor_lengthens_a_turn),
		RIG_TEST(a_lone_page_ages_on_time),
		RIG_TEST(a_scroll_enters_from_the_right_and_finishes_its_pass),
		RIG_TEST(a_long_number_that_keeps_changing_is_seen_whole),
		RIG_TEST(blinking_is_half_a_second_each_way_however_often_it_is_set),
		RIG_TEST(notifications_wait_in_order_and_the_rotation_goes_on),
		RIG_TEST(the_same_content_replaces_a_notification_without_an_id),
		RIG_TEST(a_notification_waits_for_its_display_until_its_ttl),
		RIG_TEST(a_takeover_outlasts_bound_values_and_refreshes),
		RIG_TEST(a_self_test_ends_after_ten_seconds),
		RIG_TEST(a_bound_page_with_a_ttl_comes_and_goes),
		RIG_TEST(an_empty_message_among_many_topics_is_not_this_pages),
		RIG_TEST(a_reload_keeps_the_turn_the_value_and_the_wire_quiet),
		RIG_TEST(a_scroll_that_could_not_finish_waits_for_the_next_turn),
		RIG_TEST(frequent_alerts_do_not_pin_a_scrolling_page),
		RIG_TEST(a_notification_that_waited_scrolls_from_its_start),
		RIG_TEST(a_takeover_leaves_no_part_of_a_scrolling_number),
		RIG_TEST(keep_leaves_no_part_of_any_scroll),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
