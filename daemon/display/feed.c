#include "display/feed.h"

#include "content/parse.h"

static void set_problem(struct feed *feed, const char *problem)
{
	free(feed->problem);
	feed->problem = problem ? xstrdup(problem) : NULL;
}

void feed_set(struct feed *feed, struct content *content, char *value, bool mapped)
{
	struct error error = {0};
	bool taken = content_set_value(content, value, mapped, &error);

	set_problem(feed, taken ? NULL : error.message);
	/* A refused value may be as long as its payload, and is of no further use. */
	free(feed->value);
	feed->value = taken ? value : xstrdup("");
	feed->mapped = taken && mapped;
	if (!taken)
		free(value);
}

bool feed_read(struct feed *feed, struct content *content, struct message *message)
{
	char *value = NULL;
	enum pick pick = binding_pick(&content->binding, message, &value);

	if (pick == PICK_NO_PATH && !feed->value) {
		AUTO_FREE char *path = cJSON_PrintUnformatted(content->binding.path);
		AUTO_FREE char *problem =
			xformat("no message has had the path %s yet%s", path,
				message->tree ? "" : "; the last was not valid JSON");

		set_problem(feed, problem);
	} else if (pick == PICK_UNUSABLE) {
		feed_set(feed, content, xstrdup(""), false);
		set_problem(feed, value);
		free(value);
	} else if (value) {
		feed_set(feed, content, value, pick == PICK_MAPPED);
	}
	return pick >= PICK_UNUSABLE;
}

void feed_clear(struct feed *feed)
{
	free(feed->value);
	free(feed->problem);
	seen_clear(&feed->seen);
	*feed = (struct feed){0};
}
