/*
 * A week of random operations, against a model that is too simple to be wrong in the same way: it
 * counts down every second, and keeps its pages in a plain queue.
 */
#include <string.h>

#include "rig.h"

enum {
	NAMES = 6,
	SLOTS = 2 * NAMES,
	FOREVER = 1 << 30
};

struct entry {
	char name[4];
	bool notification;
	int number, priority, duration;
	int ttl, fresh, turn; /* seconds left; a turn of 0 has not begun */
};

/* The front of the queue goes first. */
static struct entry queue[SLOTS];
static int count, showing;

static int rank(const struct entry *entry)
{
	return 2 * entry->priority + entry->notification;
}

static struct entry take(int index)
{
	struct entry entry = queue[index];

	memmove(queue + index, queue + index + 1, (--count - index) * sizeof(entry));
	showing = showing == index ? -1 : showing - (showing > index);
	return entry;
}

static void end_turn(void)
{
	struct entry entry = take(showing);

	entry.turn = 0;
	if (!entry.notification)
		queue[count++] = entry;
}

static void choose(void)
{
	int best = showing;

	for (int i = 0; i < count; i++)
		if (best < 0 || rank(&queue[i]) > rank(&queue[best]))
			best = i;
	if (showing >= 0 && best != showing && queue[showing].notification)
		queue[showing].turn = 0;
	showing = best;
	if (showing >= 0 &&
	    (queue[showing].turn == 0 || queue[showing].turn > queue[showing].duration))
		queue[showing].turn = queue[showing].duration;
}

static bool has_rival(void)
{
	for (int i = 0; i < count; i++)
		if (i != showing && rank(&queue[i]) == rank(&queue[showing]))
			return true;
	return false;
}

static void tick(void)
{
	bool over = showing >= 0 && --queue[showing].turn == 0;
	bool yields = over && (queue[showing].notification || has_rival());

	for (int i = count - 1; i >= 0; i--) {
		queue[i].fresh -= queue[i].fresh > 0;
		if (--queue[i].ttl == 0)
			take(i);
	}
	if (yields && showing >= 0)
		end_turn();
	choose();
}

static int find(const char *name)
{
	for (int i = 0; i < count; i++)
		if (strcmp(queue[i].name, name) == 0)
			return i;
	return -1;
}

static void put(struct entry entry)
{
	int index = find(entry.name);

	if (index >= 0) {
		entry.turn = entry.notification ? 0 : queue[index].turn;
		if (index == showing)
			entry.turn = MIN(entry.turn, entry.duration);
		queue[index] = entry;
	} else if (entry.notification) {
		queue[count++] = entry;
	} else {
		if (showing >= 0 && rank(&queue[showing]) == rank(&entry))
			end_turn();
		memmove(queue + 1, queue, count++ * sizeof(entry));
		queue[0] = entry;
		showing += showing >= 0;
	}
}

static void request(const struct entry *entry)
{
	char payload[160];

	snprintf(payload, sizeof(payload), "{\"number\": %d, \"priority\": %d, \"duration\": %d",
		 entry->number, entry->priority, entry->duration);
	if (entry->ttl != FOREVER)
		text_append(payload, sizeof(payload), ", \"ttl\": %d", entry->ttl);
	if (entry->fresh != FOREVER)
		text_append(payload, sizeof(payload), ", \"stale_after\": %d", entry->fresh);
	if (entry->notification)
		text_append(payload, sizeof(payload), ", \"id\": \"%s\"", entry->name);
	text_append(payload, sizeof(payload), "}");
	if (entry->notification)
		rig_notify(payload);
	else
		rig_set(entry->name, payload);
}

static void operate(void)
{
	static const int priorities[] = {0, 0, 0, 0, 0, 10, 50, 60};
	struct entry entry = {.notification = random_below(4) == 0, .number = random_below(10000)};

	snprintf(entry.name, sizeof(entry.name), "%c%d", entry.notification ? 'n' : 'p',
		 random_below(NAMES));
	entry.priority = priorities[entry.notification ? 5 + random_below(3)
						       : random_below(COUNT(priorities))];
	entry.duration = 1 + random_below(12);
	entry.ttl = entry.priority || random_below(2) ? 1 + random_below(120) : FOREVER;
	entry.fresh = random_below(3) ? FOREVER : 1 + random_below(200);

	if (random_below(5)) {
		request(&entry);
		put(entry);
	} else {
		if (entry.notification)
			display_dismiss(rig_display(), entry.name);
		else
			rig_remove(entry.name);
		if (find(entry.name) >= 0)
			take(find(entry.name));
	}
	choose();
}

static void disturb(void)
{
	fake_clock_set_wall(NOON + (random_below(2000) - 1000) * HOUR + random_below(1000000));
	hub_time_jumped(&hub);
	rig_configure(random_below(2) ? ONE_DISPLAY("") : ONE_DISPLAY("refresh: 17"));
	hub_start(&hub);
}

static void a_week_agrees_with_the_model(void **state)
{
	random_seed(2026);
	showing = -1;
	rig_run(ONE_DISPLAY(""));
	for (long second = 0; second < 7 * DAY / SECOND; second++) {
		usec start = clock_now();
		char expected[16] = "    ";

		while (random_below(second / 3600 % 2 ? 30 : 4) == 0)
			operate();
		if (random_below(1000) == 0)
			disturb();
		if (showing >= 0)
			snprintf(expected, sizeof(expected), queue[showing].fresh ? "%4d" : "----",
				 queue[showing].number);
		assert_string_equal(rig_page(), showing < 0 ? "" : queue[showing].name);
		assert_string_equal(rig_shown(), expected);
		rig_take_events();
		fake_clock_advance(start + SECOND - clock_now());
		tick();
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {RIG_TEST(a_week_agrees_with_the_model)};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
