/* What a bus does for each kind of module. The fake wire aborts on a short gap. */
#include "rig.h"

#define I2C_BUS "buses: {b: {type: i2c, device: /wire/0}}\n"
#define MATRIX                                       \
	"buses: {b: {type: spi, device: /wire/0}}\n" \
	"displays: {d: {model: max7219, bus: b, board: fc16, chips: 4, refresh: 0}}"

enum {
	MR400 = 0x0C
};

static struct wire *const wire = wires;
static usec datasheet_gap;

static usec one_gap(const struct frame *frame)
{
	return datasheet_gap;
}

static usec no_gap(const struct frame *frame)
{
	return 0;
}

static usec gap_for_the_mr400(const struct frame *frame)
{
	return frame->address == MR400 ? 3 * MILLISECOND : 0;
}

static const struct logged_frame *logged(long number)
{
	return &wire->log[number % COUNT(wire->log)];
}

/* The last memory that an HT16K33 was sent, ORed together: 0 for blank. */
static int lit(uint8_t address)
{
	long number = wire->frames - 1;
	int bits = 0;

	while (logged(number)->address != address || logged(number)->length != 17)
		assert_true(--number >= 0);
	for (int i = 1; i < 17; i++)
		bits |= logged(number)->bytes[i];
	return bits;
}

static void set_numbers(int count, usec pause)
{
	for (int i = 0; i < count; i++) {
		AUTO_FREE char *number = xformat("%d", i % 100);

		rig_set("main", number);
		fake_clock_advance(pause);
	}
}

static void each_model_gets_its_own_gap_and_no_more(void **state)
{
	static const struct {
		const char *model, *bus;
		usec gap;
	} cases[] = {
		{"scdm168", "serial, device: /wire/0", 50 * MILLISECOND},
		{"sled", "serial, device: /wire/0", 3 * MILLISECOND},
		{"sled", "serial, device: /wire/0, baud: 2400", 3 * MILLISECOND},
		{"mr400", "serial, device: /wire/0, baud: 115200", 3 * MILLISECOND},
		{"mr400", "i2c, device: /wire/0", 3 * MILLISECOND},
		{"quartron", "gpio, chip: /wire/0, enable: 0, clock: 1, data: 2", MILLISECOND},
	};

	wire->gap_after = one_gap;
	for (size_t i = 0; i < COUNT(cases); i++) {
		AUTO_FREE char *yaml =
			xformat("buses: {b: {type: %s}}\ndisplays: {d: {model: %s, bus: b}}",
				cases[i].bus, cases[i].model);

		datasheet_gap = cases[i].gap;
		rig_run(yaml);
		set_numbers(2000, 500);
		fake_clock_advance(SECOND);
		rig_set("main", "11");
		usec end = wire->ends_at;
		long next = wire->frames;
		rig_set("main", "22");
		fake_clock_advance(SECOND);
		assert_in_range(logged(next)->at - end, datasheet_gap, datasheet_gap + 2);
		rig_stop();
	}
}

/* As after a crash: the last daemon has just handed its longest frame to the kernel. */
static void opening_waits_out_the_last_users_frame_and_gap(void **state)
{
	wire->gap_after = one_gap;
	wire->gap = datasheet_gap = 50 * MILLISECOND;
	wire->ends_at = clock_now() + SECOND * 10 * 34 / 9600;
	rig_run("buses: {b: {type: serial, device: /wire/0}}\n"
		"displays: {d: {model: scdm168, bus: b}}");
	fake_clock_advance(SECOND);
	assert_true(wire->frames > 0);
}

static void a_module_that_does_not_answer_is_offline_alone_and_returns(void **state)
{
	wire->gap_after = gap_for_the_mr400;
	rig_run(I2C_BUS
		"displays: {d: {model: ht16k33, bus: b, board: digits},"
		" other: {model: mr400, bus: b, pages: {p: {text: 1 2 3, scroll_step: 10ms}}}}");
	/* The MR400 fails right after the HT16K33, which has no gap, and still gets its own. */
	for (int i = 0; i < 2; i++) {
		struct display *lost = hub_find(&hub, i ? "d" : "other");
		struct display *kept = hub_find(&hub, i ? "other" : "d");

		wire->missing = i ? 0x70 : MR400;
		wire->unanswered = 0;
		long before = wire->frames;
		set_numbers(10000, MILLISECOND);
		assert_string_equal(display_fault(lost), i ? "nobody at 0x70" : "nobody at 0xc");
		assert_null(display_fault(kept));
		assert_in_range(wire->unanswered, 9, 11);
		assert_true(wire->frames - before > 500);

		wire->missing = 0;
		fake_clock_advance(SECOND + 20 * MILLISECOND);
		assert_null(display_fault(lost));
	}
}

static void a_chip_that_returns_or_may_have_lost_power_is_set_up_again(void **state)
{
	static const uint8_t set_up[] = {0x21, 0xA0, 0x00, 0xEF, 0x81};

	wire->gap_after = no_gap;
	rig_run(I2C_BUS "displays: {d: {model: ht16k33, bus: b, board: digits}}");
	wire->missing = 0x70;
	rig_set("main", "1");
	wire->missing = 0;
	/* First by the retry, and then by the refresh. */
	for (int round = 0; round < 2; round++) {
		long first = wire->frames;

		fake_clock_advance(round ? MINUTE : 2 * SECOND);
		assert_int_equal(wire->frames - first, sizeof(set_up));
		for (size_t i = 0; i < sizeof(set_up); i++)
			assert_int_equal(logged(first + (long)i)->bytes[0], set_up[i]);
		assert_int_equal(lit(0x70), 0x06);
	}
}

static void joined_modules_show_no_part_of_a_number(void **state)
{
	wire->gap_after = no_gap;
	rig_run(I2C_BUS "displays: {d: {model: ht16k33, bus: b, board: digits,"
			" address: [0x70, 0x71]}}");
	for (uint8_t lost = 0x70; lost <= 0x71; lost++) {
		rig_set("main", "11111111");
		wire->missing = lost;
		wire->unanswered = 0;
		rig_set("main", "77777777");
		for (int i = 0; i < 50; i++) {
			assert_int_equal(lit(lost ^ 1), 0);
			assert_non_null(display_fault(rig_display()));
			fake_clock_advance(100 * MILLISECOND);
		}
		assert_in_range(wire->unanswered, 5, 7);
		wire->missing = 0;
		fake_clock_advance(SECOND + MILLISECOND);
		assert_null(display_fault(rig_display()));
		assert_int_equal(lit(0x70), 0x07);
		assert_int_equal(lit(0x71), 0x07);
	}
}

static void a_stop_tries_a_module_that_has_just_returned(void **state)
{
	wire->gap_after = no_gap;
	rig_run(I2C_BUS "displays: {d: {model: ht16k33, bus: b, board: digits,"
			" address: [0x70, 0x71], on_stop: keep}}");
	rig_set("main", "11111111");
	wire->missing = 0x70;
	rig_set("main", "77777777");
	fake_clock_advance(100 * MILLISECOND);
	wire->missing = 0;
	hub_stop(&hub, true);
	fake_clock_advance(SECOND);
	assert_true(hub_is_stopped(&hub));
	assert_int_equal(lit(0x70), 0x07);
	assert_int_equal(lit(0x71), 0x07);
}

static void a_scrolling_matrix_wakes_the_loop_once_for_each_step(void **state)
{
	wire->gap_after = no_gap;
	wire->write_cost = 100;
	rig_run(MATRIX);
	rig_set("main", "The quick brown fox jumps over the lazy dog, and then does so once more");
	fake_clock_advance(3 * SECOND);
	long before = wire->frames;
	fake_clock_wakeups = 0;
	fake_clock_advance(4 * SECOND);
	assert_in_range(fake_clock_wakeups, 99, 101);
	assert_in_range(wire->frames - before, 400, 808);
}

static void note_time(void *data)
{
	*(usec *)data = clock_now();
}

static void slow_frames_without_a_gap_let_other_timers_in(void **state)
{
	usec fired = NEVER;
	struct timer *timer = timer_new(TIMER_PACING, note_time, &fired);

	wire->gap_after = no_gap;
	rig_run(MATRIX);
	wire->write_cost = MILLISECOND;
	usec start = clock_now();
	long before = wire->frames;
	timer_set(timer, start + 1);
	rig_set("main", "{\"bar\": 50}");
	fake_clock_advance(SECOND);
	assert_int_equal(wire->frames - before, 8);
	assert_in_range(fired - start, 1, 3 * MILLISECOND);
	timer_free(timer);
}

static void a_removed_module_keeps_its_gap_on_a_bus_that_got_a_shorter_one(void **state)
{
	wire->gap_after = gap_for_the_mr400;
	rig_run(I2C_BUS "displays: {d: {model: mr400, bus: b}}");
	rig_set("main", "1");
	fake_clock_advance(SECOND);
	long first = wire->frames;
	rig_run("buses: {b: {type: i2c, device: /wire/0, gap: 1ms}}\n"
		"displays: {e: {model: ht16k33, bus: b, board: digits}}");
	assert_int_equal(logged(first)->address, MR400);
	assert_true(logged(first + 1)->at - logged(first)->at >= 3 * MILLISECOND);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(each_model_gets_its_own_gap_and_no_more),
		RIG_TEST(opening_waits_out_the_last_users_frame_and_gap),
		RIG_TEST(a_module_that_does_not_answer_is_offline_alone_and_returns),
		RIG_TEST(a_chip_that_returns_or_may_have_lost_power_is_set_up_again),
		RIG_TEST(joined_modules_show_no_part_of_a_number),
		RIG_TEST(a_stop_tries_a_module_that_has_just_returned),
		RIG_TEST(a_scrolling_matrix_wakes_the_loop_once_for_each_step),
		RIG_TEST(slow_frames_without_a_gap_let_other_timers_in),
		RIG_TEST(a_removed_module_keeps_its_gap_on_a_bus_that_got_a_shorter_one),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
