#include "display/bound/problem.h"

/* Long enough for the broker to connect and replay, and for a sensor to correct a slip. */
#define PATIENCE (5 * SECOND)

static struct problem find_in_feed(const struct follower *follower, enum role role)
{
	const struct feed *feed = &follower->feeds[role];

	return (struct problem){feed->refusal  ? PROBLEM_REFUSED
				: feed->fault  ? PROBLEM_FAULT
				: feed->misfit ? PROBLEM_MISFIT
					       : PROBLEM_NONE,
				role};
}

/* A valid_if whose topic is silent holds, so that is no problem. */
static bool is_silent(const struct page *page, enum role role)
{
	return role != ROLE_VALID_IF && page->content.following->bindings[role].topic &&
	       !page->follower->feeds[role].received;
}

/* Causes come before what follows from them. */
static struct problem find(const struct page *page, const struct mqtt_config *mqtt, usec now)
{
	const struct follower *follower = page->follower;

	if (follower->barred)
		return (struct problem){PROBLEM_BARRED, ROLE_VALUE};
	if (!follower->connected)
		return (struct problem){mqtt->host ? PROBLEM_DISCONNECTED : PROBLEM_NO_BROKER,
					ROLE_VALUE};
	if (follower->invalid && !follower->feeds[ROLE_VALID_IF].misfit)
		return (struct problem){PROBLEM_INVALID, ROLE_VALID_IF};
	for (int role = 0; role < ROLE_COUNT; role++)
		if (find_in_feed(follower, role).kind != PROBLEM_NONE)
			return find_in_feed(follower, role);
	for (int role = 0; role < ROLE_COUNT; role++)
		if (is_silent(page, role))
			return (struct problem){PROBLEM_SILENT, role};
	if (follower->withdrawn)
		return (struct problem){PROBLEM_WITHDRAWN, ROLE_VALUE};
	if (!page->expired && now >= page_stale_time(page))
		return (struct problem){PROBLEM_STALE,
					following_main_role(page->content.following)};
	return (struct problem){0};
}

static bool is_same(struct problem a, struct problem b)
{
	return a.kind == b.kind && a.role == b.role;
}

bool problem_review(struct page *page, const struct display_config *config, usec now)
{
	struct follower *follower = page->follower;
	struct problem problem = find(page, config->mqtt, now);

	if (is_same(problem, follower->problem))
		return false;
	follower->problem = problem;
	follower->problem_since = now;
	if (problem.kind == PROBLEM_NONE)
		follower->logged = problem;
	return true;
}

static char *explain(const struct page *page, struct problem problem)
{
	enum role source = following_source(page->content.following, problem.role);
	const char *topic = page->content.following->bindings[source].topic;
	const struct feed *feeds = page->follower->feeds, *feed = &feeds[problem.role];

	switch (problem.kind) {
	case PROBLEM_NONE:
		break;
	case PROBLEM_BARRED:
		return xstrdup("mqtt.browse no longer covers this page's topics");
	case PROBLEM_NO_BROKER:
		return xstrdup("no broker is configured; add an mqtt section");
	case PROBLEM_DISCONNECTED:
		return xstrdup("the broker is not connected");
	case PROBLEM_REFUSED:
		return xformat("the broker refused the subscription to %s: %s", topic,
			       feed->refusal);
	case PROBLEM_INVALID:
		return xformat("valid_if fails, as %s says \"%.40s\"", topic, feeds[source].value);
	case PROBLEM_FAULT:
		return xformat("%s: %s", topic, feed->fault);
	case PROBLEM_MISFIT:
		return xformat("%s: %s", topic, feed->misfit);
	case PROBLEM_SILENT:
		return xformat("nothing has arrived on %s", topic);
	case PROBLEM_WITHDRAWN:
		return xformat("no new value has arrived on %s since valid_if failed", topic);
	case PROBLEM_STALE:
		return xformat("the value is stale: none has arrived on %s within stale_after",
			       topic);
	}
	return NULL;
}

char *problem_explain(const struct page *page)
{
	if (!page->follower)
		return NULL;
	struct problem problem = page->follower->problem;
	char *text = explain(page, problem);

	if (text && problem.role != ROLE_VALUE && problem.kind != PROBLEM_INVALID) {
		AUTO_FREE char *bare = text;

		text = xformat("%s: %s", role_names[problem.role], bare);
	}
	if (text)
		text_make_printable(text);
	return text;
}

usec problem_log(struct page *page, const struct display_config *config, struct limiter *limiter,
		 usec now)
{
	struct follower *follower = page->follower;

	/* The connection has one line of its own, for all pages. */
	if (is_same(follower->problem, follower->logged) ||
	    follower->problem.kind == PROBLEM_DISCONNECTED)
		return NEVER;
	if (now < follower->problem_since + PATIENCE)
		return follower->problem_since + PATIENCE;
	AUTO_FREE char *text = problem_explain(page);

	log_limited(limiter, LOG_WARNING, "display %s: page %s: %s", config->name, page->name,
		    text);
	follower->logged = follower->problem;
	return NEVER;
}
