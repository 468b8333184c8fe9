#include "display/reconcile.h"

#include "base/log.h"
#include "content/parse.h"

/* Takes the content. */
static void replace_content(struct page *page, struct content *content)
{
	bool same_binding = binding_hash(&content->binding) == binding_hash(&page->content.binding);

	content_free(&page->content);
	page->content = *content;
	if (!same_binding)
		feed_clear(&page->feed);
	if (page->feed.value)
		feed_set(&page->feed, &page->content, xstrdup(page->feed.value), page->feed.mapped);
	page_invalidate(page);
}

static void reread(struct deck *deck, struct page *page, const char *display)
{
	AUTO_FREE char *payload = content_to_payload(&page->content);
	struct error error = {0};
	struct content content;

	if (content_from_payload(&content, payload, page->use, deck->settings, &error)) {
		replace_content(page, &content);
		return;
	}
	log_warning("display %s: dropped the page %s: %s", display, page_title(page),
		    error.message);
	deck_remove(deck, page);
}

static void adopt(struct deck *deck, const cJSON *source, bool reshaped)
{
	struct page *page = deck_find(deck, source->string, false);
	bool edited = page && !cJSON_Compare(page->content.source, source, true);
	struct error error = {0};
	struct content content;

	/* The loader has checked the source. */
	if ((page && !edited && !reshaped) ||
	    !content_from_configuration(&content, source, deck->settings, &error))
		return;
	if (!page) {
		deck_append(deck, page_new(source->string, USE_CONFIGURED, &content, clock_now()));
		return;
	}
	replace_content(page, &content);
	if (edited && !page->feed.value) {
		page->set_at = clock_now();
		page->absent = page->done = false;
	}
}

void reconcile_pages(struct deck *deck, const struct display_config *config, bool reshaped)
{
	const cJSON *source;

	LIST_EACH (page, &deck->pages, struct page, link) {
		bool in_file = page->use != USE_NOTIFICATION &&
			       cJSON_GetObjectItemCaseSensitive(config->pages, page->name);

		if (in_file != (page->use == USE_CONFIGURED))
			deck_remove(deck, page);
		else if (reshaped && !in_file)
			reread(deck, page, config->name);
	}
	cJSON_ArrayForEach (source, config->pages)
		adopt(deck, source, reshaped);
}
