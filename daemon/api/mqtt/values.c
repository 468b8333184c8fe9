#include "api/mqtt/values.h"

#include <string.h>

#include "base/text.h"
#include "content/payload.h"

enum {
	VALUES_MAX = 200,
	/* A longer value could not be shown, and a longer path not be typed. */
	LENGTH_MAX = 255
};

struct listing {
	const char *topic, *search;
	cJSON *values;
	int count;
	bool cut;
	char path[LENGTH_MAX + 1]; /* of the node at hand, with dots between its keys */
	size_t ends[NESTING_MAX + 1];
};

static bool has_words(const char *search, const char *separators, const char *first,
		      const char *second)
{
	while (*(search += strspn(search, separators))) {
		AUTO_FREE char *word = xstrndup(search, strcspn(search, separators));

		if (!strcasestr(first, word) && !strcasestr(second, word))
			return false;
		search += strlen(word);
	}
	return true;
}

static cJSON *describe_path(const struct listing *listing, int depth)
{
	if (depth == 0)
		return cJSON_CreateNull();
	cJSON *keys = cJSON_CreateArray();
	bool has_dot = false;

	for (size_t i = 0, start = 0; i < (size_t)depth; start = listing->ends[i++] + 1) {
		AUTO_FREE char *key = xstrndup(listing->path + start, listing->ends[i] - start);

		has_dot |= strchr(key, '.') != NULL;
		json_push_text(keys, key);
	}
	if (has_dot)
		return keys;
	cJSON_Delete(keys);
	return cJSON_CreateString(listing->path);
}

static void add_value(struct listing *listing, const char *text, int depth)
{
	if (text_length(text) > LENGTH_MAX ||
	    !has_words(listing->search, " ", listing->topic, listing->path))
		return;
	if (listing->count++ >= VALUES_MAX) {
		listing->cut = true;
		return;
	}
	cJSON *value = json_push_object(listing->values);
	cJSON_AddItemToObject(value, "path", describe_path(listing, depth));
	json_add_text(value, "value", text);
}

static void add_members(struct listing *listing, const cJSON *parent, int depth)
{
	size_t start = strlen(listing->path);
	size_t index = 0;

	for (const cJSON *node = parent->child; node && !listing->cut; node = node->next, index++) {
		char number[24];

		snprintf(number, sizeof(number), "%zu", index);
		const char *key = node->string ? node->string : number;
		if (!*key || start + 1 + strlen(key) > LENGTH_MAX || depth == NESTING_MAX)
			continue;
		text_append(listing->path, sizeof(listing->path), "%s%s", depth ? "." : "", key);
		listing->ends[depth] = strlen(listing->path);
		if (cJSON_IsObject(node) || cJSON_IsArray(node))
			add_members(listing, node, depth + 1);
		else
			add_value(listing, cJSON_IsNull(node) ? "null" : json_text(node),
				  depth + 1);
		listing->path[start] = 0;
	}
}

cJSON *values_describe(const char *topic, const char *payload, const char *search, bool *cut)
{
	struct listing listing = {topic, search, cJSON_CreateArray()};
	struct error ignored = {0};
	AUTO_JSON cJSON *tree = json_parse(payload, JSON_FOREIGN, &ignored);

	if (cJSON_IsObject(tree) || cJSON_IsArray(tree)) {
		add_members(&listing, tree, 0);
	} else if (!payload_is_json(payload)) {
		AUTO_FREE char *plain = payload_plain(payload);

		add_value(&listing, plain, 0);
	}
	*cut |= listing.cut;
	return listing.values;
}

bool values_match(const char *topic, const char *payload, const char *search)
{
	bool cut = false;

	/* A large broker sends very many that are not worth parsing. */
	if (!has_words(search, " .", topic, payload))
		return false;
	AUTO_JSON cJSON *values = values_describe(topic, payload, search, &cut);
	return values->child != NULL;
}
