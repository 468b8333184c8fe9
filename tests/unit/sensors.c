#include "sensors.h"

#include "display/bound/problem.h"
#include "saved/snapshot.h"

const char *page_text(const char *name)
{
	struct deck *deck = &rig_display()->deck;
	struct page *page = deck_find(deck, name, false);

	/* A time that nobody sees is not kept up to date. */
	if (page && page_ticks(page))
		page_refresh(page, deck->settings, instant_now());
	return !page ? "gone" : page->absent ? "out" : page->strip.text;
}

const char *page_problem(const char *name)
{
	static char text[2048];
	AUTO_FREE char *problem = problem_explain(deck_find(&rig_display()->deck, name, false));

	snprintf(text, sizeof(text), "%s", problem ? problem : "");
	return text;
}

void start_from(const char *yaml, const char *saved, const char *boot)
{
	struct error error = {0};

	rig_configure(yaml);
	if (!snapshot_read(&hub, saved, boot, &error))
		fail_msg("%s", error.message);
	rig_connect();
	hub_start(&hub);
}

void crash(const char *yaml, usec away)
{
	AUTO_FREE char *saved = snapshot_write(&hub, "boot");

	rig_stop();
	fake_clock_advance(away);
	start_from(yaml, saved, "boot");
}

void restart(const char *yaml, usec away)
{
	hub_stop(&hub, true);
	crash(yaml, away);
}
