#include "script.h"

#include <stdio.h>
#include <string.h>

#include "commands.h"
#include "driver.h"
#include "site.h"

#define LOOK_EVERY (50 * MS)

enum {
	OPERATIONS = 100
};

static void wait_for(micros time)
{
	for (; time > 0 && !story.breach; time -= LOOK_EVERY)
		driver_run(time < LOOK_EVERY ? time : LOOK_EVERY);
}

static bool ask(enum request request, int display, const char *name, const char *payload)
{
	static const char *const verbs[] = {
		[REQUEST_SET_PAGE] = "set",   [REQUEST_REMOVE_PAGE] = "remove",
		[REQUEST_NOTIFY] = "notify",  [REQUEST_DISMISS] = "dismiss",
		[REQUEST_LIGHT] = "light",    [REQUEST_COMMAND] = "command",
		[REQUEST_PUBLISH] = "publish"};

	payload = unquote(payload);
	story_tell("%s: %s %s%s%s", watches[display].name, verbs[request], name, *name ? " " : "",
		   payload);
	story.tallies[TALLY_OPERATIONS]++;
	return driver_request(request, watches[display].name, name, payload);
}

/* The ledger learns of everything first, as the wire may be written before a request returns. */
static void show(enum request request, int display, const char *name, struct sample *sample)
{
	struct ledger *ledger = &watches[display].ledger;
	struct truth *truth = &sample->truth;

	snprintf(truth->owner, sizeof(truth->owner), "%s%s",
		 request == REQUEST_NOTIFY ? OWNER_NOTIFICATION : OWNER_PAGE, name);
	if (*name)
		ledger_end(ledger, truth->owner);
	ledger_end(ledger, OWNER_COMMAND);
	ledger_add(ledger, truth);
	/* Notifications are refused while 16 wait. */
	if (!ask(request, display, name, sample->payload) && request != REQUEST_NOTIFY)
		story_fail(BREACH_NONSENSE, "good content was refused");
}

static const char *any_page(void)
{
	static const char *const names[] = {"main", "main", "main", "second", "third"};

	return ANY(names);
}

static void set_page(int display)
{
	struct sample sample;

	sample_any(&sample, site_room(display), false);
	show(REQUEST_SET_PAGE, display, any_page(), &sample);
}

static void remove_page(int display)
{
	char owner[16] = OWNER_PAGE;
	const char *name = any_page();

	APPEND(owner, "%s", name);
	ledger_end(&watches[display].ledger, owner);
	ask(REQUEST_REMOVE_PAGE, display, name, "");
}

static void publish(int display, struct sensor *sensor, struct amount amount, bool may_signal)
{
	if (!*sensor->name)
		return;

	struct publication sent = (may_signal ? sensor_signal : sensor_send)(sensor, amount);
	ask(REQUEST_PUBLISH, display, sent.topic, sent.payload);
}

static void publish_once(int display)
{
	struct sensor *sensor = &ANY(sensors[display]);
	struct amount amount = sample_amount(site_room(display));

	publish(display, sensor, amount, one_in(2));
}

/* A meter whose value now fits and now does not. */
static void hover(int display)
{
	const char *name = any_page();
	micros interval = (5 + dice(one_in(2) ? 200 : 1200)) * MS;
	int way = dice(3);
	struct sample sample;
	struct style style;

	style_draw(&style, one_in(3));
	for (int i = 3 + dice(8); i > 0; i--) {
		struct amount amount = sample_near_limit(site_room(display));

		if (way == 0) {
			publish(display, sensors[display], amount, false);
		} else {
			if (way == 1)
				sample_plain_number(&sample, amount);
			else
				sample_number(&sample, &style, amount);
			show(REQUEST_SET_PAGE, display, name, &sample);
		}
		wait_for(interval);
	}
}

static void dismiss(int display)
{
	ledger_end(&watches[display].ledger, OWNER_NOTIFICATION);
	ask(REQUEST_DISMISS, display, "", "");
}

static void notify(int display)
{
	struct sample sample;

	sample_any(&sample, site_room(display), true);
	bool has_id = *sample.payload == '{' && one_in(2);
	if (has_id) {
		*strrchr(sample.payload, '}') = 0;
		APPEND(sample.payload, ", 'id': 'bell'}");
	}
	show(REQUEST_NOTIFY, display, has_id ? "bell" : "", &sample);
}

static void set_light(int display)
{
	char payload[40] = "";

	if (one_in(2)) {
		APPEND(payload, "{'brightness': %d}", 1 + dice(100));
		ask(REQUEST_LIGHT, display, "", payload);
		return;
	}
	reader_excuse(display);
	ask(REQUEST_LIGHT, display, "", "OFF");
	watches[display].is_off = true;
}

static void light_up(int display)
{
	if (watches[display].is_off)
		ask(REQUEST_LIGHT, display, "", "ON");
	watches[display].is_off = false;
}

static void send_command(int display)
{
	char payload[PAYLOAD_SIZE];

	if (command_draw(payload, &watches[display]))
		reader_excuse(display);
	ask(REQUEST_COMMAND, display, "", payload);
}

static void configure(const char *what)
{
	const char *yaml = site_yaml();

	story_tell("%s with\n%s", what, yaml);
	story.tallies[TALLY_OPERATIONS]++;
	driver_configure(yaml);
}

static void reload(int display)
{
	site_edit(display);
	configure("reload");
}

static void stall(int display)
{
	micros time = (20 + dice(one_in(3) ? 6000 : 500)) * MS;

	/* The loop first finishes what is due, such as the news of a fault. */
	driver_run(0);
	story_tell("the process is held up for %d ms", (int)(time / MS));
	story.tallies[TALLY_OPERATIONS]++;
	story.tallies[TALLY_STALLS_IN_PASS] += reader_sees_pass();
	driver_stall(time);
	driver_run(0);
}

static bool has_fault(void)
{
	return wire.unplugged || wire.missing >= 0;
}

static void unplug(int display)
{
	if (has_fault())
		return;
	story.tallies[TALLY_OPERATIONS]++;
	if (wire.board->address_key && wire.board->acknowledges && one_in(2)) {
		wire.missing = watches[display].modules[dice(watches[display].module_count)];
		story_tell("module %d stops answering", wire.missing);
		return;
	}
	story_tell("the line is cut");
	wire.unplugged = true;
	driver_unplug();
	driver_run(0);
}

static void mend(void)
{
	bool power_was_cut = one_in(2);

	story_tell("the line is mended%s", power_was_cut ? ", after a power cut" : "");
	wire_mend(power_was_cut);
}

static void stop(void)
{
	story_tell("stop");
	reader_stopping();
	driver_stop();
	reader_stopped();
}

static void restart(int display)
{
	if (one_in(2)) {
		stop();
	} else {
		/* No program can save a change in the same instant. */
		wait_for(10 * MS);
		story_tell("crash");
		story.tallies[TALLY_CRASHES]++;
		driver_crash();
	}
	driver_stall(one_in(2) ? 0 : dice(5000) * MS);
	reader_starting();
	configure("start");
}

static const struct {
	void (*run)(int display);
	int weight;
} operations[] = {
	{set_page, 24}, {remove_page, 10}, {publish_once, 18}, {hover, 6},	  {notify, 5},
	{dismiss, 3},	{set_light, 3},	   {light_up, 9},      {send_command, 7}, {reload, 4},
	{stall, 6},	{unplug, 2},	   {restart, 7},
};

static void operate(void)
{
	static const int waits_ms[] = {1, 5, 40, 300, 300, 1500, 1500, 6000};
	int total = 0, index = 0;

	for (int i = 0; i < LENGTH(operations); i++)
		total += operations[i].weight;
	for (int left = dice(total); left >= operations[index].weight;)
		left -= operations[index++].weight;
	operations[index].run(site_any_display());

	int longest = ANY(waits_ms);
	wait_for(dice(longest) * MS);
	if (has_fault() && one_in(3))
		mend();
}

const struct board *script_board(uint64_t seed)
{
	return &boards[seed % board_count];
}

void script_run(uint64_t seed, bool is_told)
{
	story_begin(seed, is_told);
	wire_reset(script_board(seed));
	reader_begin();
	site_draw();
	driver_begin(one_in(2));
	reader_starting();
	configure("start");
	for (int i = 0; i < OPERATIONS && !story.breach; i++)
		operate();
	stop();
	driver_end();
	reader_end();
}
