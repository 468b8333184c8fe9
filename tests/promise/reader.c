#include "reader.h"

#include <stddef.h>
#include <string.h>

#include "accounts.h"

struct watch watches[DISPLAYS];

static struct accounts accounts[DISPLAYS];
static micros left_at[WIRE_MODULES]; /* when a module left its display, or 0 */
static micros stopping_at;

static void on_time(void)
{
	struct sight sight;
	char reading[READING_SIZE];

	for (int i = 0; i < DISPLAYS; i++)
		if (watches[i].module_count)
			accounts_follow_time(&accounts[i]);
	for (int i = 0; i < WIRE_MODULES; i++) {
		if (!left_at[i] || left_at[i] >= wire.settled)
			continue;
		left_at[i] = 0;
		wire_look(&i, 1, &sight);
		read_cells(reading, sight.cells, sight.width);
		story.tallies[TALLY_MODULES_LEFT]++;
		if (has_digit(reading))
			story_fail(BREACH_ABANDONED, "module %d keeps \"%s\"", i, reading);
	}
}

static void on_picture(void)
{
	for (int i = 0; i < DISPLAYS; i++)
		if (watches[i].module_count && watch_look(&watches[i]))
			accounts_follow_picture(&accounts[i]);
}

static bool has_module(const struct watch *watch, int module)
{
	for (int i = 0; i < watch->module_count; i++)
		if (watch->modules[i] == module)
			return true;
	return false;
}

static void on_loss(int module)
{
	story_tell("the daemon meets the fault");
	story.tallies[TALLY_LOSSES]++;
	if (wire.unplugged)
		memset(left_at, 0, sizeof(left_at));
	for (int i = 0; i < DISPLAYS; i++) {
		if (module >= 0 && !has_module(&watches[i], module))
			continue;
		ledger_end(&watches[i].ledger, OWNER_COMMAND);
		accounts_interrupt(&accounts[i], false);
	}
}

static void on_freeze(int module)
{
	for (const struct watch *watch = watches; watch < watches + DISPLAYS; watch++) {
		bool is_edited = false;

		for (int i = 0; i < watch->module_count; i++)
			is_edited |= wire.modules[watch->modules[i]].edited;
		/* The command may have been meant for the display that had the module before. */
		if (!has_module(watch, module) || is_edited || watch->moved_at >= wire.settled)
			continue;
		story.tallies[TALLY_FREEZES]++;
		if (has_digit(watch->reading) && !watch_is_whole(watch, wire.settled))
			story_fail(BREACH_FROZEN, "a command keeps \"%s\"", watch->reading);
	}
}

void reader_begin(void)
{
	for (int i = 0; i < DISPLAYS; i++) {
		memset(&watches[i], 0, offsetof(struct watch, ledger.truths));
		watches[i].name = i ? "desk" : "hall";
		accounts_begin(&accounts[i], &watches[i]);
	}
	memset(left_at, 0, sizeof(left_at));
	wire.on_time = on_time;
	wire.on_picture = on_picture;
	wire.on_freeze = on_freeze;
	wire.on_loss = on_loss;
}

void reader_end(void)
{
	for (int i = 0; i < DISPLAYS; i++)
		accounts_tally(&accounts[i]);
}

void reader_move(int display, const int *modules, int count)
{
	struct watch *watch = &watches[display];

	accounts_interrupt(&accounts[display], false);
	for (int i = 0; i < watch->module_count && !wire.is_lost; i++)
		left_at[watch->modules[i]] = story.now;
	memcpy(watch->modules, modules, count * sizeof(*modules));
	watch->module_count = count;
	watch->moved_at = story.now;
	for (watch = watches; watch < watches + DISPLAYS; watch++)
		for (int i = 0; i < watch->module_count; i++)
			left_at[watch->modules[i]] = 0;
	if (count)
		watch_look(&watches[display]);
}

void reader_excuse(int display)
{
	watches[display].excused_at = story.now;
}

bool reader_sees_pass(void)
{
	for (int i = 0; i < DISPLAYS; i++)
		if (watches[i].module_count && has_digit(watches[i].reading) &&
		    !watch_may_stand(&watches[i]))
			return true;
	return false;
}

void reader_stopping(void)
{
	stopping_at = story.now;
	story.tallies[TALLY_STOPS]++;
	story.tallies[TALLY_STOPS_IN_PASS] += reader_sees_pass();
	for (int i = 0; i < DISPLAYS; i++) {
		ledger_end(&watches[i].ledger, OWNER_SELF_TEST);
		reader_excuse(i);
	}
}

void reader_stopped(void)
{
	for (const struct watch *watch = watches; watch < watches + DISPLAYS; watch++) {
		if (!watch->module_count || wire.is_lost)
			continue;
		story.tallies[TALLY_NUMBERS_KEPT] += has_digit(watch->reading);
		if (!watch_is_whole(watch, stopping_at))
			story_fail(BREACH_LEFT_STANDING, "the stop leaves \"%s\" on %s",
				   watch->reading, watch->name);
	}
}

void reader_starting(void)
{
	memset(left_at, 0, sizeof(left_at));
	for (int i = 0; i < DISPLAYS; i++) {
		ledger_end(&watches[i].ledger, OWNER_COMMAND);
		ledger_end(&watches[i].ledger, OWNER_NOTIFICATION);
		accounts_interrupt(&accounts[i], true);
		watches[i].started_at = story.now;
	}
	wire.settled = story.now - 1;
}
