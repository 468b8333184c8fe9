#include "display/operations.h"

#include <string.h>

#include "content/parse.h"
#include "display/bound/follow.h"

static bool check_writable(const struct page *page, const char *name, struct error *error)
{
	if (!text_is_name(name))
		return refuse(error, ERROR_INVALID, "\"%.40s\" is not a page name: use " NAME_RULE,
			      name);
	if (page && page->use == USE_CONFIGURED)
		return refuse(error, ERROR_CONFLICT,
			      "the page %s belongs to the configuration file", name);
	return true;
}

static void outdate(struct display *display, struct page *page)
{
	if (page->saved)
		news_send(display->observers,
			  (struct news){NEWS_OUTDATED, display, .page = page->name});
	page->saved = false;
}

/* Gives the content to the page, or to a new one if that is NULL. Returns the page. */
static struct page *put(struct display *display, struct page *page, const char *name,
			enum content_use use, struct content *content, struct instant at)
{
	struct deck *deck = &display->deck;
	bool is_new = !page;

	if (page) {
		if (page->saved && (page_ticks(page) || !content_equal(&page->content, content)))
			outdate(display, page);
		content_free(&page->content);
		page->content = *content;
	} else {
		page = page_new(name, use, content, at.now);
		deck_append(deck, page);
	}
	/* New settings make a sensor's value no younger. */
	if (!following_is_bound(content->following))
		deck_renew(deck, page, at);
	follow_attach(deck, page, at);
	if (following_is_bound(content->following))
		page->done = page_is_over(page, at);
	if (is_new && use == USE_PAGE && !page->absent)
		deck_promote(deck, page);
	view_resume(&display->view);
	return page;
}

static bool set_page(struct display *display, const char *name, const char *payload,
		     enum content_use use, struct error *error)
{
	struct instant at = instant_now();
	struct content content;

	struct page *page = deck_find(&display->deck, name, false);
	if (!check_writable(page, name, error))
		return false;
	if (!page && deck_count(&display->deck, false) >= PAGES_MAX)
		return refuse(error, ERROR_FULL, "the display already has %d pages", PAGES_MAX);
	if (!content_from_payload(&content, payload, use, display->deck.settings, error))
		return false;
	if (!follow_check_browse(content.following, display->config->mqtt, error)) {
		content_free(&content);
		return false;
	}
	bool has_topics = content.following || (page && page->follower);

	put(display, page, name, USE_PAGE, &content, at);
	if (has_topics)
		display_tell(display, NEWS_TOPICS);
	display_update(display, at, LANE_CHANGE, true);
	display_tell(display, NEWS_SAVE);
	return true;
}

bool display_set_page(struct display *display, const char *name, const char *payload,
		      struct error *error)
{
	return set_page(display, name, payload, USE_PAGE, error);
}

bool display_set_following_page(struct display *display, const char *name, const char *payload,
				struct error *error)
{
	return set_page(display, name, payload, USE_FOLLOWING_PAGE, error);
}

bool display_remove_page(struct display *display, const char *name, struct error *error)
{
	struct page *page = deck_find(&display->deck, name, false);

	if (!check_writable(page, name, error))
		return false;
	if (page) {
		bool had_topics = page->follower;

		outdate(display, page);
		deck_remove(&display->deck, page);
		if (had_topics)
			display_tell(display, NEWS_TOPICS);
		display_update(display, instant_now(), LANE_CHANGE, true);
		display_tell(display, NEWS_SAVE);
	}
	return true;
}

static struct page *find_twin(const struct deck *deck, const struct content *content)
{
	if (content->id)
		return deck_find(deck, content->id, true);
	LIST_EACH (page, &deck->pages, struct page, link)
		if (page->use == USE_NOTIFICATION && content_equal(&page->content, content))
			return page;
	return NULL;
}

bool display_notify(struct display *display, const char *payload, struct error *error)
{
	struct instant at = instant_now();
	struct deck *deck = &display->deck;
	struct content content;

	if (!content_from_payload(&content, payload, USE_NOTIFICATION, deck->settings, error))
		return false;
	struct page *twin = find_twin(deck, &content);
	if (!twin && deck_count(deck, true) >= NOTIFICATIONS_MAX) {
		content_free(&content);
		return refuse(error, ERROR_FULL, "%d notifications already wait",
			      NOTIFICATIONS_MAX);
	}
	/* A replacement that came just before the end of the turn would hardly be seen. */
	if (put(display, twin, content.id ? content.id : "", USE_NOTIFICATION, &content, at) ==
	    deck->current)
		view_replay(&display->view, at.now);
	display_update(display, at, LANE_CHANGE, true);
	return true;
}

void display_dismiss(struct display *display, const char *id)
{
	LIST_EACH (page, &display->deck.pages, struct page, link)
		if (page->use == USE_NOTIFICATION && (!id || strcmp(page->name, id) == 0))
			deck_finish(&display->deck, page);
	display_update(display, instant_now(), LANE_CHANGE, true);
}

bool display_set_light(struct display *display, const char *payload, struct error *error)
{
	struct instant at = instant_now();

	if (!light_read(&display->light, payload, error))
		return false;
	display->waived_night = night_number(&display->config->night, at.wall);
	/* A command may have lit a display that was off already. */
	if (!display->light.on)
		view_go_dark(&display->view);
	display_update(display, at, LANE_CHANGE, true);
	display_tell(display, NEWS_SAVE);
	return true;
}
