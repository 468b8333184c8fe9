#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/decode.h"
#include "base/file.h"
#include "rig.h"
#include "saved/snapshot.h"
#include "saved/store.h"

#define FIXTURE "tests/fixtures/state-v1.json"
#define BOUND(path) ONE_DISPLAY("pages: {room: {topic: t, path: " path ", stale_after: 1h}}")

enum {
	SMALL_LIMIT = 65536
};

static void restore(const char *yaml, const char *text, const char *boot)
{
	struct error error = {0};

	rig_configure(yaml);
	if (!snapshot_read(&hub, text, boot, &error))
		fail_msg("%s", error.message);
	hub_start(&hub);
	fake_clock_advance(100 * MILLISECOND);
}

static const char *text_of(const char *name)
{
	const struct page *page = deck_find(&rig_display()->deck, name, false);

	return page ? page->strip.text : "gone";
}

static char *read_fixture(void)
{
	AUTO_FREE char *bytes = NULL;
	size_t length = 0;

	assert_int_equal(file_read(FIXTURE, 65536, &bytes, &length), 0);
	return text_decode(bytes, length, &(struct error){0});
}

/* The fixture was saved at noon. It must never be edited. */
static void version_1_opens_whole(void **state)
{
	AUTO_FREE char *text = read_fixture();

	fake_clock_set_wall(NOON + MINUTE);
	restore(BOUND("a.b"), text, "fixture-boot");
	assert_string_equal(text_of("main"), "007");
	assert_string_equal(text_of("tea"), "08:00");
	assert_string_equal(text_of("over"), "00:00");
	assert_string_equal(text_of("note"), "Grüße");
	assert_string_equal(text_of("room"), "21.5");
	assert_int_equal(rig_display()->light.brightness, 30);
	assert_int_equal(rig_display()->waived_night, 20469);
	assert_true(seen_has_had(
		&rig_display()->seen,
		(struct fingerprint){text_hash("glyphd/d/set", 12), text_hash("007", 3)}));
	assert_string_equal(rig_take_events(), "");
	/* The module is believed to be dim already, so no toggle goes out. */
	assert_false(wires[0].modules[1].dim);

	fake_clock_advance(HOUR - 2 * MINUTE);
	assert_string_equal(text_of("room"), "----");
	assert_string_equal(text_of("note"), "gone");
}

static void after_a_reboot_the_wall_clock_tells_the_time_away(void **state)
{
	AUTO_FREE char *text = read_fixture();

	fake_clock_set_wall(NOON + 3 * MINUTE);
	restore(BOUND("a.b"), text, "another");
	assert_string_equal(text_of("tea"), "06:00");
	assert_true(wires[0].modules[1].dim);
	rig_stop();

	fake_clock_set_wall(0);
	restore(BOUND("a.b"), text, "another");
	assert_string_equal(text_of("tea"), "09:00");
}

static void a_value_from_another_binding_is_not_restored(void **state)
{
	AUTO_FREE char *text = read_fixture();

	restore(BOUND("other"), text, "fixture-boot");
	assert_string_equal(text_of("room"), "----");
}

static void an_old_value_that_cannot_age_is_not_restored(void **state)
{
	AUTO_FREE char *text = read_fixture();

	for (int minutes = 9; minutes <= 11; minutes += 2) {
		fake_clock_set_wall(NOON + minutes * MINUTE);
		restore(ONE_DISPLAY("pages: {room: {topic: t, path: a.b}}"), text, "another");
		assert_string_equal(text_of("room"), minutes < 10 ? "21.5" : "----");
		rig_stop();
	}
}

static void a_damaged_text_restores_nothing(void **state)
{
	AUTO_FREE char *text = read_fixture();
	struct error error = {0};

	strstr(text, "\"mapped\"")[1] = 'n';
	rig_configure(BOUND("a.b"));
	assert_false(snapshot_read(&hub, text, "fixture-boot", &error));
	assert_string_equal(text_of("main"), "gone");
}

static void a_clock_that_starts_in_1970_does_not_spoil_the_file(void **state)
{
	fake_clock_set_wall(0);
	rig_set_zone("America/New_York");
	rig_run(ONE_DISPLAY("night: {from: '18:00', to: '06:00', state: off}"));
	rig_set("main", "{\"countdown\": \"3650d\"}");
	rig_light("ON");
	AUTO_FREE char *text = snapshot_write(&hub, "boot");
	rig_stop();
	restore(ONE_DISPLAY("night: {from: '18:00', to: '06:00', state: off}"), text, "boot");
	assert_true(rig_display()->view.light.on);
}

/* Returns whether the file was written in that time. */
static bool saves_within(const char *path, usec time)
{
	fake_clock_advance(time);
	return unlink(path) == 0;
}

static void saves_spare_the_card(void **state)
{
	char folder[] = "/tmp/glyphd-test-XXXXXX";
	AUTO_FREE char *path = xformat("%s/state.json", mkdtemp(folder));

	rig_run(BOUND("a"));
	struct store *store = store_new(&hub, SMALL_LIMIT);
	store_open(store, path);
	rig_feed("room", "{\"a\": 1}");
	rig_notify("hi");
	assert_false(saves_within(path, HOUR));

	rig_set("main", "1");
	assert_true(saves_within(path, 2 * SECOND));
	for (int i = 0; i < 28; i++) {
		rig_set("main", i % 2 ? "2" : "3");
		assert_false(saves_within(path, SECOND));
	}
	assert_true(saves_within(path, 2 * SECOND));
	assert_false(saves_within(path, HOUR));

	rig_light("{\"brightness\": 1}");
	assert_true(saves_within(path, 20 * MILLISECOND));
	rig_light("{\"brightness\": 100}");
	assert_true(saves_within(path, 20 * MILLISECOND));
	store_free(store);
	assert_int_equal(rmdir(folder), 0);
}

static struct store *start(const char *yaml, const char *path)
{
	rig_configure(yaml);

	struct store *store = store_new(&hub, SMALL_LIMIT);
	store_open(store, path);
	hub_start(&hub);
	fake_clock_advance(100 * MILLISECOND);
	return store;
}

static void stop_cleanly(struct store *store)
{
	hub_stop(&hub, true);
	store_flush(store);
	fake_clock_advance(SECOND);
	store_free(store);
	rig_stop();
}

static void crash(struct store *store)
{
	store_free(store);
	rig_stop();
}

static void only_a_clean_stop_keeps_a_bound_value(void **state)
{
	char folder[] = "/tmp/glyphd-test-XXXXXX";
	AUTO_FREE char *path = xformat("%s/state.json", mkdtemp(folder));
	struct store *store = start(BOUND("a"), path);

	rig_feed("room", "{\"a\": 100}");
	stop_cleanly(store);
	for (int saves = 0; saves < 2; saves++) {
		store = start(BOUND("a"), path);
		assert_string_equal(rig_shown(), saves ? "----" : " 100");
		if (saves) {
			rig_feed("room", "{\"a\": 100}");
			rig_light("ON");
			fake_clock_advance(MINUTE);
		}
		rig_feed("room", "{\"a\": 250}");
		crash(store);
	}
	store = start(BOUND("a"), path);
	assert_string_equal(rig_shown(), "----");
	crash(store);
	assert_int_equal(unlink(path) || rmdir(folder), 0);
}

static void night_falling_on_a_chain_is_saved_in_a_few_writes(void **state)
{
	char folder[] = "/tmp/glyphd-test-XXXXXX", yaml[32768] = ONE_BUS "displays:\n";
	AUTO_FREE char *path = xformat("%s/state.json", mkdtemp(folder));
	int saves = 0;

	for (int uid = 31; uid <= 255; uid++)
		text_append(
			yaml, sizeof(yaml),
			" d%d: {model: sc4dlitea, bus: b, uid: %d, night: {from: '12:01', to: '13:00', brightness: 1}}\n",
			uid, uid);

	struct store *store = start(yaml, path);
	fake_clock_advance(59 * SECOND);
	for (int uid = 31; uid <= 255; uid++)
		while (!wires[0].modules[uid].dim)
			saves += saves_within(path, MILLISECOND / 2);
	assert_in_range(saves, 0, 2);
	assert_true(saves_within(path, 2 * MILLISECOND));
	crash(store);
	assert_int_equal(rmdir(folder), 0);
}

static void a_page_that_changed_since_its_save_does_not_come_back(void **state)
{
	char folder[] = "/tmp/glyphd-test-XXXXXX";
	AUTO_FREE char *path = xformat("%s/state.json", mkdtemp(folder));
	struct store *store = start(ONE_DISPLAY(""), path);

	rig_set("changed", "5");
	rig_set("removed", "6");
	rig_set("repeated", "7");
	rig_set("restarted", "{\"countdown\": 60}");
	fake_clock_advance(2 * SECOND);
	rig_set("changed", "8");
	rig_remove("removed");
	rig_set("repeated", "7");
	rig_set("restarted", "{\"countdown\": 60}");
	for (int crashes = 0; crashes < 2; crashes++) {
		fake_clock_advance(10 * MILLISECOND);
		crash(store);
		store = start(ONE_DISPLAY(""), path);
		assert_int_equal(deck_count(&rig_display()->deck, false), 1);
		assert_string_equal(text_of("repeated"), "7");
	}
	rig_set("changed", "5");
	stop_cleanly(store);
	store = start(ONE_DISPLAY(""), path);
	assert_string_equal(text_of("changed"), "5");
	crash(store);
	assert_int_equal(unlink(path) || rmdir(folder), 0);
}

static void removing_a_page_is_saved(void **state)
{
	char folder[] = "/tmp/glyphd-test-XXXXXX";
	AUTO_FREE char *path = xformat("%s/state.json", mkdtemp(folder));
	struct store *store = start(ONE_DISPLAY(""), path);

	rig_set("main", "5");
	assert_true(saves_within(path, MINUTE));
	rig_remove("main");
	assert_true(saves_within(path, MINUTE));
	crash(store);
	assert_int_equal(rmdir(folder), 0);
}

static void what_could_not_be_read_is_not_written(void **state)
{
	char folder[] = "/tmp/glyphd-test-XXXXXX", name[] = "a";
	AUTO_FREE char *path = xformat("%s/state.json", mkdtemp(folder));
	AUTO_FREE char *large = xformat("{\"number\": 1, \"priority\": \"%0*d\"}", 16000, 0);
	struct store *store = start(ONE_DISPLAY(""), path);

	for (; *name <= 'e'; name[0]++) {
		assert_null(store_fault(store));
		rig_set(name, large);
		fake_clock_advance(MINUTE);
	}
	assert_non_null(strstr(store_fault(store), "too large"));
	stop_cleanly(store);
	store = start(ONE_DISPLAY(""), path);
	assert_int_equal(deck_count(&rig_display()->deck, false), 4);
	crash(store);
	assert_int_equal(unlink(path) || rmdir(folder), 0);
}

static void a_save_that_fails_does_not_bring_a_changed_page_back(void **state)
{
	char folder[] = "/tmp/glyphd-test-XXXXXX";
	AUTO_FREE char *path = xformat("%s/state.json", mkdtemp(folder));
	AUTO_FREE char *draft = xformat("%s.new", path);
	struct store *store = start(ONE_DISPLAY(""), path);

	rig_set("main", "5");
	fake_clock_advance(MINUTE);
	/* A folder in the way stops root too. */
	assert_int_equal(mkdir(draft, 0700), 0);
	rig_set("main", "8");
	fake_clock_advance(MINUTE);
	assert_non_null(store_fault(store));
	crash(store);
	assert_int_equal(rmdir(draft), 0);
	store = start(ONE_DISPLAY(""), path);
	assert_string_equal(text_of("main"), "gone");
	stop_cleanly(store);
	assert_int_equal(unlink(path) || rmdir(folder), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(version_1_opens_whole),
		RIG_TEST(after_a_reboot_the_wall_clock_tells_the_time_away),
		RIG_TEST(a_value_from_another_binding_is_not_restored),
		RIG_TEST(an_old_value_that_cannot_age_is_not_restored),
		RIG_TEST(a_damaged_text_restores_nothing),
		RIG_TEST(a_clock_that_starts_in_1970_does_not_spoil_the_file),
		RIG_TEST(saves_spare_the_card),
		RIG_TEST(a_page_that_changed_since_its_save_does_not_come_back),
		RIG_TEST(removing_a_page_is_saved),
		RIG_TEST(what_could_not_be_read_is_not_written),
		RIG_TEST(only_a_clean_stop_keeps_a_bound_value),
		RIG_TEST(night_falling_on_a_chain_is_saved_in_a_few_writes),
		RIG_TEST(a_save_that_fails_does_not_bring_a_changed_page_back),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
