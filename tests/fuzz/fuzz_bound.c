#include "content/parse.h"
#include "fuzz.h"

/* A line that is a bound page's settings adds that page, so that paths are fuzzed too. */
static void request(struct display *display, const char *payload)
{
	struct error error = {0};
	struct message message = {.text = payload};
	AUTO_JSON cJSON *source = json_parse(payload, JSON_STRICT, &error);
	struct content content;

	if (source && !deck_find(&display->deck, "own", false) &&
	    content_from_configuration(&content, source, display->deck.settings, &error))
		deck_append(&display->deck, page_new("own", USE_CONFIGURED, &content, clock_now()));
	LIST_EACH (page, &display->deck.pages, struct page, link)
		if (page->content.binding.topic)
			display_feed(display, page, &message);
	message_free(&message);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
	fuzz_requests(bytes, length,
		      "plain: {topic: t, map: {ON: OPEn}, unit: s, scale: 0.001, pad: true},"
		      "room: {topic: t, path: a.b.0, where: {id: 7}, ttl: 1},"
		      "keys: {topic: t, path: [a.b, c], decimals: 2, overflow: mark}",
		      request);
	return 0;
}
