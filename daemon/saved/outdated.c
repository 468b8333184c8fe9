#include "saved/outdated.h"

#include <inttypes.h>
#include <string.h>

#include "base/file.h"

enum {
	LINE_LENGTH = 17,
	LINES_MAX = 1024 * 1024
};

char *outdated_path(const char *state_path)
{
	return xformat("%s.outdated", state_path);
}

/* With the payload in it, a line that outlives its save does not match the page's next version. */
char *outdated_line(const struct display *display, const struct page *page)
{
	AUTO_FREE char *payload = content_to_payload(&page->content);
	AUTO_FREE char *whole = xformat("%s/%s/%s", display->config->name, page->name, payload);

	return xformat("%016" PRIx64 "\n", text_hash(whole, strlen(whole)));
}

void outdated_reset(struct hub *hub)
{
	for (size_t i = 0; i < hub->display_count; i++)
		LIST_EACH (page, &hub->displays[i]->deck.pages, struct page, link)
			page->saved = page->use == USE_PAGE;
}

static int compare_lines(const void *a, const void *b)
{
	return memcmp(a, b, LINE_LENGTH);
}

static void drop_pages(struct display *display, const char *lines, size_t count)
{
	LIST_EACH (page, &display->deck.pages, struct page, link) {
		AUTO_FREE char *line = page->saved ? outdated_line(display, page) : NULL;
		if (!line || !bsearch(line, lines, count, LINE_LENGTH, compare_lines))
			continue;
		log_info("display %s: dropped the saved page %s, as its last change was not saved",
			 display->config->name, page->name);
		deck_remove(&display->deck, page);
		/* A retained message may bring it back. */
		seen_clear(&display->seen);
	}
}

void outdated_drop(struct hub *hub, const char *state_path)
{
	AUTO_FREE char *path = outdated_path(state_path);
	AUTO_FREE char *lines = NULL;
	size_t length;

	if (file_read(path, (size_t)LINES_MAX * LINE_LENGTH, &lines, &length) != 0)
		return;
	qsort(lines, length / LINE_LENGTH, LINE_LENGTH, compare_lines);
	for (size_t i = 0; i < hub->display_count; i++)
		drop_pages(hub->displays[i], lines, length / LINE_LENGTH);
}
