/*
 * A week of sensors that report, fail and fall silent, with reloads, restarts, crashes and
 * replays. The model hears each message once, and knows nothing of feeds, hashes or files.
 */
#include <string.h>

#include "sensors.h"

#define YAML(more)                                                                             \
	PAGES("leak: {text: LEAk, priority: 20, show_if: {topic: sink, path: wet, is: true}}," \
	      "solar: {topic: power, as: number, stale_after: 20m,"                            \
	      "        valid_if: {topic: up, is: 1}" more "},"                                 \
	      "load: {topic: power, as: number, show_if: {above: 50}},"                        \
	      "left: {topic: radio/+, where: {id: 1}, path: s, as: duration, ttl: 30m" more "}")

enum {
	NONE = -1
};

enum topic {
	SINK,
	POWER,
	UP,
	RADIO,
	TOPICS
};

static const char *const topics[TOPICS] = {"sink", "power", "up", "radio/1"};
static char retained[TOPICS][48];

static struct {
	bool wet, up;
	int power, solar, left;
	int solar_age, left_age; /* minutes */
	bool left_is_in, withdrawn;
} model;

/* It reaches the model as the daemon should take it. */
static void hear(enum topic topic, int value)
{
	if (topic == SINK && value != NONE) {
		model.wet = value % 2;
	} else if (topic == UP) {
		model.up = value != NONE && value % 2;
		model.withdrawn |= !model.up;
	} else if (topic == POWER) {
		model.power = model.solar = value;
		model.solar_age = 0;
		model.withdrawn = !model.up;
	} else if (topic == RADIO) {
		model.left = value;
		model.left_age = 0;
		model.left_is_in |= value != NONE;
	}
}

static int last[TOPICS];

static void publish(enum topic topic, int value)
{
	static const char *const broken[TOPICS] = {"{\"wet\": tr", "unavailable", "unknown",
						   "{\"id\": 1, \"s\": ovf}"};
	char *text = retained[topic];
	size_t size = sizeof(retained[topic]);

	if (value == NONE)
		snprintf(text, size, "%s", broken[topic]);
	else if (topic == SINK)
		snprintf(text, size, "{\"wet\": %s}", value % 2 ? "true" : "false");
	else if (topic == RADIO)
		snprintf(text, size, "{\"id\": 1.0, \"s\": %d}", value);
	else
		snprintf(text, size, topic == UP ? "%d" : "%d W", topic == UP ? value % 2 : value);
	rig_publish(topics[topic], text);
	hear(topic, last[topic] = value);
}

static void replay(void)
{
	int first = random_below(TOPICS);

	for (int i = 0; i < TOPICS; i++)
		rig_replay(topics[(first + i) % TOPICS], retained[(first + i) % TOPICS]);
}

static void disturb(void)
{
	int what = random_below(4);

	if (what == 0)
		rig_run(random_below(2) ? YAML("") : YAML(", duration: 7"));
	if (what == 1)
		restart(YAML(""), 0);
	if (what == 2) {
		crash(YAML(""), 0);
		/* The values are gone, so their replays are news; but not a withdrawn one. */
		model.left_is_in = false;
		hear(RADIO, last[RADIO]);
		if (!model.withdrawn)
			hear(POWER, last[POWER]);
	}
	replay();
}

static void expect(const char *page, bool is_in, int value, const char *before)
{
	char text[16] = "----";

	if (value != NONE)
		snprintf(text, sizeof(text), "%s%0*d", before, *before ? 2 : 1, value);
	assert_string_equal(page_text(page), is_in ? text : "out");
	if (is_in && value == NONE)
		assert_true(*page_problem(page));
}

static void a_week_of_sensors_agrees_with_the_model(void **state)
{
	random_seed(2030);
	rig_run(YAML(""));
	model.up = true;
	for (int topic = 0; topic < TOPICS; topic++)
		publish(topic, 1);
	for (int minute = 0; minute < 7 * DAY / MINUTE; minute++) {
		while (random_below(minute / 120 % 2 ? 12 : 2) == 0) {
			enum topic topic = random_below(TOPICS);

			publish(topic,
				random_below(6) ? random_below(topic == RADIO ? 60 : 100) : NONE);
		}
		rig_publish("radio/2", random_below(2) ? "{\"id\": 2, \"s\": 5}" : "offline");
		if (random_below(20) == 0)
			disturb();
		assert_string_equal(page_text("leak"), model.wet ? "LEAk" : "out");
		expect("solar", true, model.withdrawn || model.solar_age >= 20 ? NONE : model.solar,
		       "");
		expect("load", model.power > 50, model.power, "");
		expect("left", model.left_is_in, model.left, "00:");
		if (model.wet)
			assert_string_equal(rig_page(), "leak");
		rig_take_events();
		fake_clock_advance(MINUTE);
		model.solar_age++;
		model.left_is_in &= ++model.left_age < 30;
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {RIG_TEST(a_week_of_sensors_agrees_with_the_model)};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
