#include "content/binding.h"

#include <string.h>

#include "base/text.h"
#include "base/topic.h"
#include "content/payload.h"

static void check_path(const cJSON *path, struct error *error)
{
	if (path && !items_first(path))
		refuse_value(error, path, "path is an empty list");
	for (const cJSON *key = items_first(path); key; key = items_next(path, key))
		if (!*read_text(key, "-", error))
			refuse_value(error, key, "path is empty");
}

static void check_table(const cJSON *table, struct error *error)
{
	const cJSON *entry;

	if (table && !cJSON_IsObject(table))
		refuse_value(error, table, "%s must hold keys and their values", table->string);
	cJSON_ArrayForEach (entry, table)
		read_text(entry, NULL, error);
}

void binding_read(struct binding *binding, struct fields *fields)
{
	*binding = (struct binding){.topic = fields_text(fields, "topic", NULL)};
	binding->path = fields_get(fields, "path");
	binding->where = fields_get(fields, "where");
	binding->map = fields_get(fields, "map");

	const cJSON *part = binding->path    ? binding->path
			    : binding->where ? binding->where
					     : binding->map;
	if (part && !binding->topic && fields_require(fields, "topic") == NULL)
		return;
	if (binding->topic && !topic_is_filter(binding->topic))
		refuse_value(
			fields->error, fields_get(fields, "topic"),
			"not a valid topic: + stands for one whole level, and # for the last ones");
	check_path(binding->path, fields->error);
	check_table(binding->where, fields->error);
	check_table(binding->map, fields->error);
}

uint64_t binding_hash(const struct binding *binding)
{
	const cJSON *parts[] = {binding->path, binding->where, binding->map};
	uint64_t hash = binding->topic ? text_hash(binding->topic, strlen(binding->topic)) : 0;

	for (size_t i = 0; i < COUNT(parts); i++) {
		AUTO_FREE char *text = parts[i] ? cJSON_PrintUnformatted(parts[i]) : xstrdup("");

		hash = hash * 31 + text_hash(text, strlen(text));
	}
	return hash;
}

/* A walk down a message. */
struct walk {
	const cJSON *node;
	bool repeated; /* a key on the way stands twice, so either value could be meant */
};

static void step(struct walk *walk, const char *key, size_t length)
{
	const cJSON *parent = walk->node, *child;

	walk->node = NULL;
	if (cJSON_IsArray(parent) && length >= 1 && length <= 6 &&
	    strspn(key, "0123456789") == length)
		walk->node = cJSON_GetArrayItem(parent, (int)strtol(key, NULL, 10));
	if (!cJSON_IsObject(parent))
		return;
	cJSON_ArrayForEach (child, parent) {
		if (strncmp(child->string, key, length) == 0 && !child->string[length]) {
			walk->repeated |= walk->node != NULL;
			walk->node = child;
		}
	}
}

static struct walk follow_dotted(const cJSON *tree, const char *path)
{
	struct walk walk = {tree, false};

	for (const char *key = path; walk.node; key++) {
		size_t length = strcspn(key, ".");

		step(&walk, key, length);
		key += length;
		if (!*key)
			break;
	}
	/* where has no list form, so a key that holds a dot is also tried whole. */
	if (!walk.node) {
		walk = (struct walk){tree, false};
		step(&walk, path, strlen(path));
	}
	return walk;
}

static struct walk follow(const cJSON *tree, const cJSON *path)
{
	struct walk walk = {tree, false};
	const cJSON *key;

	if (!cJSON_IsArray(path))
		return follow_dotted(tree, json_text(path));
	cJSON_ArrayForEach (key, path)
		step(&walk, json_text(key), strlen(json_text(key)));
	return walk;
}

static const char *scalar_text(const cJSON *node)
{
	return cJSON_IsNull(node) ? "null" : json_text(node);
}

static const cJSON *tree_of(struct message *message)
{
	if (!message->parsed) {
		struct error ignored = {0};

		message->tree = json_parse(message->text, JSON_FOREIGN, &ignored);
		message->parsed = true;
	}
	return message->tree;
}

static bool where_holds(const cJSON *where, struct message *message)
{
	const cJSON *condition;

	cJSON_ArrayForEach (condition, where) {
		struct walk walk = follow_dotted(tree_of(message), condition->string);

		if (walk.repeated || !text_equal(scalar_text(walk.node), json_text(condition)))
			return false;
	}
	return true;
}

/* Takes the text. */
static enum pick through_map(const cJSON *map, char *text, char **value)
{
	AUTO_FREE char *key = map ? text_trim(text) : NULL;
	const cJSON *entry = cJSON_GetObjectItemCaseSensitive(map, key);

	if (!entry)
		entry = cJSON_GetObjectItem(map, key);
	if (!entry) {
		*value = text;
		return PICK_VALUE;
	}
	free(text);
	*value = xstrdup(json_text(entry));
	return PICK_MAPPED;
}

static enum pick unusable(const char *why, char **value)
{
	*value = xstrdup(why);
	return PICK_UNUSABLE;
}

enum pick binding_pick(const struct binding *binding, struct message *message, char **value)
{
	const char *text = message->text;

	/* Among many topics that where tells apart, an empty message could be anybody's. */
	if (payload_is_empty(text) && !(binding->where && topic_has_wildcard(binding->topic)))
		return through_map(binding->map, xstrdup(""), value);
	if (!where_holds(binding->where, message))
		return PICK_IGNORED;
	if (!binding->path && payload_is_json(text))
		return unusable("the payload is JSON, so the page needs a path", value);
	if (!binding->path || (!payload_is_json(text) && is_no_value_word(text)))
		return through_map(binding->map, payload_plain(text), value);

	struct walk walk = follow(tree_of(message), binding->path);
	if (!walk.node)
		return PICK_NO_PATH;
	if (walk.repeated)
		return unusable("a key of the path stands twice in the payload", value);
	if (!scalar_text(walk.node))
		return unusable("the path leads to an object or a list, not to a value", value);
	return through_map(binding->map, xstrdup(scalar_text(walk.node)), value);
}

void message_free(struct message *message)
{
	cJSON_Delete(message->tree);
}
