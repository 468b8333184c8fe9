#include "display/reconcile.h"

#include <string.h>

#include "base/log.h"
#include "content/parse.h"
#include "display/bound/follow.h"

/* Takes the content. */
static void replace_content(struct page *page, struct content *content)
{
	content_free(&page->content);
	page->content = *content;
}

static void drop(struct deck *deck, struct page *page, const char *reason)
{
	log_warning("display %s: dropped the page %s: %s", deck->config->name, page_title(page),
		    reason);
	deck_remove(deck, page);
}

static void reread(struct deck *deck, struct page *page)
{
	AUTO_FREE char *payload = content_to_payload(&page->content);
	struct error error = {0};
	struct content content;

	if (content_from_payload(&content, payload, page->follower ? USE_FOLLOWING_PAGE : page->use,
				 deck->settings, &error))
		replace_content(page, &content);
	else
		drop(deck, page, error.message);
}

/* cJSON_Compare() takes the square of an object's size, which a large map cannot afford. */
static bool is_same(const cJSON *a, const cJSON *b)
{
	if (!following_key(a))
		return cJSON_Compare(a, b, true);
	AUTO_FREE char *a_text = cJSON_PrintUnformatted(a), *b_text = cJSON_PrintUnformatted(b);

	return strcmp(a_text, b_text) == 0;
}

static void adopt(struct deck *deck, const cJSON *source, bool reshaped, struct instant at)
{
	struct page *page = deck_find(deck, source->string, false);
	bool edited = !page || !is_same(page->content.source, source);
	struct error error = {0};
	struct content content;

	/* The loader has checked the source. */
	if ((!edited && !reshaped) ||
	    !content_from_configuration(&content, source, deck->settings, &error))
		return;
	if (page) {
		replace_content(page, &content);
	} else {
		page = page_new(source->string, USE_CONFIGURED, &content, at.now);
		deck_append(deck, page);
	}
	if (edited && !following_is_bound(content.following))
		deck_renew(deck, page, at);
	follow_attach(deck, page, at);
	/* A countdown that never ran here has no end to announce. */
	if (edited)
		page->done = page_is_over(page, at);
}

/* The file's pages come first. */
static void drop_surplus(struct deck *deck)
{
	while (deck_count(deck, false) > PAGES_MAX) {
		struct page *oldest = NULL;

		LIST_EACH (page, &deck->pages, struct page, link)
			if (page->use == USE_PAGE && (!oldest || page->set_at < oldest->set_at))
				oldest = page;
		if (!oldest)
			return;
		drop(deck, oldest, "the configuration's pages leave no room for it");
	}
}

void reconcile_pages(struct deck *deck, const struct display_config *config, bool reshaped)
{
	struct instant at = instant_now();
	const cJSON *source;

	deck->config = config;
	LIST_EACH (page, &deck->pages, struct page, link) {
		bool in_file = page->use != USE_NOTIFICATION &&
			       cJSON_GetObjectItemCaseSensitive(config->pages, page->name);

		if (in_file != (page->use == USE_CONFIGURED))
			deck_remove(deck, page);
		else if (reshaped && !in_file)
			reread(deck, page);
	}
	/* mqtt.browse may have changed too. */
	LIST_EACH (page, &deck->pages, struct page, link)
		if (page->use != USE_CONFIGURED && (reshaped || page->follower))
			follow_attach(deck, page, at);
	cJSON_ArrayForEach (source, config->pages)
		adopt(deck, source, reshaped, at);
	drop_surplus(deck);
}
