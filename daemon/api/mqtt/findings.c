#include "api/mqtt/findings.h"

#include <string.h>

#include "api/mqtt/values.h"

enum {
	/* Paths repeat their keys, so a reply can be far larger than its payloads. */
	REPLY_BYTES = 2 * 1024 * 1024
};

struct finding {
	struct list link;
	size_t size;
	usec heard;
	const char *payload; /* follows the topic */
	char topic[];
};

struct findings *findings_new(const char *search)
{
	struct findings *findings = xcalloc(1, sizeof(*findings));

	findings->search = xstrdup(search);
	list_init(&findings->by_age);
	return findings;
}

void findings_free(struct findings *findings)
{
	if (!findings)
		return;
	for (size_t i = 0; i < findings->count; i++)
		free(findings->sorted[i]);
	free(findings->search);
	free(findings);
}

/* Where the topic is, or would be. */
static size_t place_of(const struct findings *findings, const char *topic)
{
	size_t low = 0, high = findings->count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (strcmp(findings->sorted[middle]->topic, topic) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static struct finding *find(const struct findings *findings, const char *topic)
{
	size_t place = place_of(findings, topic);

	return place < findings->count && strcmp(findings->sorted[place]->topic, topic) == 0
		       ? findings->sorted[place]
		       : NULL;
}

const char *findings_last(const struct findings *findings, const char *topic, usec *heard)
{
	const struct finding *finding = findings ? find(findings, topic) : NULL;

	if (!finding)
		return NULL;
	*heard = finding->heard;
	return finding->payload;
}

static void forget(struct findings *findings, const char *topic)
{
	AUTO_FREE struct finding *finding = find(findings, topic);

	if (!finding)
		return;
	size_t place = place_of(findings, topic);
	findings->bytes -= finding->size;
	list_remove(&finding->link);
	memmove(findings->sorted + place, findings->sorted + place + 1,
		(--findings->count - place) * sizeof(struct finding *));
}

static void insert(struct findings *findings, const char *topic, const char *payload, size_t size)
{
	struct finding *finding = xcalloc(1, sizeof(*finding) + size);
	size_t place = place_of(findings, topic);
	char *copy = stpcpy(finding->topic, topic) + 1;

	stpcpy(copy, payload);
	finding->payload = copy;
	finding->size = size;
	finding->heard = clock_now();
	findings->bytes += size;
	list_append(&findings->by_age, &finding->link);
	memmove(findings->sorted + place + 1, findings->sorted + place,
		(findings->count++ - place) * sizeof(struct finding *));
	findings->sorted[place] = finding;
}

static bool has_room(const struct findings *findings, size_t size)
{
	return findings->count < FINDINGS_MAX && findings->bytes + size <= FINDINGS_BYTES;
}

void findings_note(struct findings *findings, const char *topic, const char *payload, bool is_live)
{
	forget(findings, topic);
	if (!payload)
		return;
	size_t size = strlen(topic) + strlen(payload) + 2;

	if ((findings->truncated && !is_live && !has_room(findings, size)) ||
	    !values_match(topic, payload, findings->search))
		return;
	findings->truncated |= !has_room(findings, size);
	while (is_live && findings->count && !has_room(findings, size))
		forget(findings, LIST_FIRST(&findings->by_age, struct finding, link)->topic);
	if (has_room(findings, size))
		insert(findings, topic, payload, size);
}

void findings_copy(struct findings *findings, const struct findings *from)
{
	for (size_t i = 0; i < from->count; i++) {
		const struct finding *original = from->sorted[i];

		findings_note(findings, original->topic, original->payload, false);
		struct finding *copy = find(findings, original->topic);
		if (copy)
			copy->heard = original->heard;
	}
}

/* One topic at a time: a tree of them all would take memory, and keep the wires waiting. */
char *findings_describe(const struct findings *findings, const char *search, struct hub *hub)
{
	bool truncated = findings->truncated;
	const char *comma = "";
	char *text;
	size_t length, i = 0;
	FILE *out = xopen_text(&text, &length);

	fputs("{\"topics\":[", out);
	for (; i < findings->count && ftell(out) < REPLY_BYTES; i++) {
		const struct finding *finding = findings->sorted[i];
		cJSON *values =
			values_describe(finding->topic, finding->payload, search, &truncated);
		AUTO_JSON cJSON *topic = cJSON_CreateObject();

		json_add_text(topic, "topic", finding->topic);
		cJSON_AddItemToObject(topic, "values", values);
		if (values->child) {
			AUTO_FREE char *line = cJSON_PrintUnformatted(topic);

			fprintf(out, "%s%s", comma, line);
			comma = ",";
		}
		hub_pump(hub);
	}
	fprintf(out, "],\"truncated\":%s}\n", truncated || i < findings->count ? "true" : "false");
	fclose(out);
	return text;
}
