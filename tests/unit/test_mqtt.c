/* What takes a minute or an odd broker: subscriptions and browsing, on a session that only notes.
 */
#include <string.h>

#include "api/mqtt/browser.h"
#include "api/mqtt/subscriptions.h"
#include "rig.h"

/* "+filter " for each subscribe, "-filter " for each unsubscribe, and "end " for a disconnect. */
static char sent[200];
static int requests;
static bool is_connected;
static const struct session *attached;
static struct {
	void (*done)(void *data, const struct connection *connection, const char *reason);
	void *data;
} connecting;

int session_subscribe(struct session *session, const char *filter, uint32_t id)
{
	text_append(sent, sizeof(sent), "+%s ", filter);
	return ++requests;
}

int session_unsubscribe(struct session *session, const char *filter)
{
	text_append(sent, sizeof(sent), "-%s ", filter);
	return ++requests;
}

bool session_is_connected(const struct session *session)
{
	return is_connected;
}

void session_attach(struct session *session, const struct connection *connection)
{
	attached = session;
	is_connected = true;
}

struct mosquitto *session_detach(struct session *session)
{
	text_append(sent, sizeof(sent), "%s", is_connected ? "end " : "");
	is_connected = false;
	return NULL;
}

struct attempt *connect_start(const struct mqtt_config *config, uint32_t packet_max,
			      void (*done)(void *data, const struct connection *connection,
					   const char *reason),
			      void *data)
{
	connecting.done = done;
	connecting.data = data;
	return NULL;
}

void connect_abandon(struct attempt *attempt)
{
}

static void check_sent(const char *expected)
{
	assert_string_equal(sent, expected);
	*sent = 0;
}

static struct session session;
static struct subscriptions *subscriptions;

static void ignore(void *data)
{
}

static int set_up(void **state)
{
	rig_set_up(state);
	*sent = 0;
	requests = 0;
	is_connected = true;
	subscriptions = subscriptions_new(&session, ignore, NULL);
	return 0;
}

static int tear_down(void **state)
{
	subscriptions_free(subscriptions);
	return rig_tear_down(state);
}

static void want(const char *first, const char *second)
{
	struct filters filters = {0};

	filters_add(&filters, first, false);
	filters_add(&filters, second, false);
	subscriptions_set(subscriptions, &filters);
}

static void a_refused_filter_is_asked_for_again_each_minute(void **state)
{
	want("a/#", "a/b");
	subscriptions_answered(subscriptions, 1, "no");
	subscriptions_answered(subscriptions, 2, NULL);
	check_sent("+a/# +a/b ");
	fake_clock_advance(MINUTE);
	subscriptions_answered(subscriptions, 3, "no");
	fake_clock_advance(MINUTE);
	check_sent("+a/# +a/# ");
	assert_string_equal(subscriptions_refusal(subscriptions, "a/#"), "no");
	assert_null(subscriptions_refusal(subscriptions, "a/b"));
	subscriptions_answered(subscriptions, 4, NULL);
	subscriptions_answered(subscriptions, 5, NULL);
	fake_clock_advance(HOUR);
	check_sent("-a/b ");
	assert_null(subscriptions_refusal(subscriptions, "a/#"));
}

static void an_answer_that_got_lost_is_asked_for_again(void **state)
{
	want("a", "b");
	subscriptions_answered(subscriptions, 2, NULL);
	fake_clock_advance(MINUTE);
	check_sent("+a +b +a ");
}

static void an_old_filter_stays_until_the_new_ones_are_answered(void **state)
{
	want("a/#", "a/#");
	subscriptions_answered(subscriptions, 1, NULL);
	want("a/b", "a/c");
	subscriptions_answered(subscriptions, 2, NULL);
	check_sent("+a/# +a/b +a/c ");
	subscriptions_answered(subscriptions, 3, NULL);
	check_sent("-a/# ");
}

static bool is_copy(const char *topic, uint32_t id)
{
	return subscriptions_is_copy(subscriptions, &(struct incoming){topic, "1", 1, false, id});
}

static void with_ids_copies_are_found_however_late_and_mixed(void **state)
{
	session.has_subscription_ids = true;
	want("+/+/t", "z/+/+");
	assert_false(is_copy("z/a/t", 1) || is_copy("z/b/t", 2));
	fake_clock_advance(10 * SECOND);
	assert_true(is_copy("z/a/t", 2) && is_copy("z/b/t", 1));
	/* A broker that sends no copies. */
	assert_false(is_copy("z/a/t", 1) || is_copy("z/a/t", 1));
}

static void without_ids_a_copy_must_follow_at_once(void **state)
{
	session.has_subscription_ids = false;
	want("+/+/t", "z/+/+");
	assert_false(is_copy("z/a/t", 0));
	assert_true(is_copy("z/a/t", 0));
	assert_false(is_copy("z/a/t", 0));
	fake_clock_advance(200 * MILLISECOND);
	assert_false(is_copy("z/a/t", 0));
	assert_false(is_copy("z/a/only", 0) || is_copy("z/a/only", 0));
}

static void search(struct context *context)
{
	struct error error = {0};
	AUTO_FREE char *reply = browser_search(context, "", &error);

	assert_string_equal(reply, "{\"topics\":[],\"truncated\":false}\n");
}

static void browsing_ends_a_minute_after_the_last_call(void **state)
{
	struct config config = {
		.mqtt = {.client_id = "c", .browse = (const char *[]){"z/#", NULL}}};
	struct context context = {&config, &hub};

	is_connected = false;
	context.browser = browser_new(&context, NULL, NULL);
	for (int round = 0; round < 2; round++) {
		search(&context);
		fake_clock_advance(SECOND);
		connecting.done(connecting.data, &(struct connection){0}, NULL);
		connecting.done = NULL;
		fake_clock_advance(58 * SECOND);
		search(&context);
		fake_clock_advance(59 * SECOND);
		check_sent("+z/# ");
		fake_clock_advance(SECOND);
		check_sent("end ");
	}
	browser_free(context.browser);
}

static bool is_never_own(void *data, const char *topic)
{
	return false;
}

static void what_a_broker_sends_from_beyond_browse_is_not_listed(void **state)
{
	struct config config = {
		.mqtt = {.client_id = "c", .browse = (const char *[]){"z/#", NULL}}};
	struct context context = {&config, &hub};

	context.browser = browser_new(&context, is_never_own, NULL);
	search(&context);
	fake_clock_advance(SECOND);
	connecting.done(connecting.data, &(struct connection){0}, NULL);
	attached->hooks->message(attached->data, &(struct incoming){"z/a", "1", 1});
	attached->hooks->message(attached->data, &(struct incoming){"secret", "2", 1});
	AUTO_FREE char *reply = browser_search(&context, "", &(struct error){0});

	browser_free(context.browser);
	assert_non_null(strstr(reply, "z/a"));
	assert_null(strstr(reply, "secret"));
}

#define TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(a_refused_filter_is_asked_for_again_each_minute),
		TEST(an_answer_that_got_lost_is_asked_for_again),
		TEST(an_old_filter_stays_until_the_new_ones_are_answered),
		TEST(with_ids_copies_are_found_however_late_and_mixed),
		TEST(without_ids_a_copy_must_follow_at_once),
		TEST(browsing_ends_a_minute_after_the_last_call),
		TEST(what_a_broker_sends_from_beyond_browse_is_not_listed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
