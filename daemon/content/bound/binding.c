#include "content/bound/binding.h"

#include <string.h>

#include "base/text.h"
#include "base/topic.h"
#include "content/bound/match.h"
#include "content/bound/path.h"
#include "content/payload.h"

enum {
	VALUE_MAX = 4096 /* bytes: no text that can be shown has more */
};

static void check_path(const cJSON *path, struct error *error)
{
	if (path && !items_first(path))
		refuse_value(error, path, "path is an empty list");
	for (const cJSON *key = items_first(path); key; key = items_next(path, key))
		if (!*read_text(key, "-", error))
			refuse_value(error, key, "path is empty");
}

void check_table(const cJSON *table, struct error *error)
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
	if (binding->topic && !topic_is_filter(binding->topic))
		refuse_value(fields->error, fields_get(fields, "topic"), "not a valid topic: %s",
			     text_after(binding->topic, "$share") &&
					     !topic_has_wildcard(binding->topic)
				     ? "a shared one is written $share/GROUP/TOPIC"
				     : "+ stands for one whole level, and # for the last ones");
	check_path(binding->path, fields->error);
	check_table(binding->where, fields->error);
}

static uint64_t mix(uint64_t hash, const char *text)
{
	return hash * 31 + text_hash(text, strlen(text));
}

uint64_t binding_hash_add(uint64_t hash, const cJSON *node)
{
	AUTO_FREE char *text = node ? cJSON_PrintUnformatted(node) : xstrdup("");

	return mix(hash, text);
}

uint64_t binding_hash(const struct binding *binding)
{
	uint64_t hash = binding->topic ? mix(0, binding->topic) : 0;

	return binding_hash_add(binding_hash_add(hash, binding->path), binding->where);
}

static const char *value_at(const struct message *message, const char *path)
{
	struct walk walk = path_follow_text(message->tree, path);

	return path_value(&walk);
}

enum owner {
	OWNER_PAGE,
	OWNER_OTHER,
	OWNER_UNKNOWN
};

static enum owner ask_where(const cJSON *where, const struct message *message)
{
	enum owner owner = OWNER_PAGE;
	const cJSON *wanted;

	cJSON_ArrayForEach (wanted, where) {
		const char *value = value_at(message, wanted->string);

		if (value ? !match_equal(value, json_text(wanted)) : message_is_json(message))
			return OWNER_OTHER;
		if (!value)
			owner = OWNER_UNKNOWN;
	}
	return owner;
}

static bool says_no_value(const struct message *message)
{
	AUTO_FREE char *plain = message->text ? payload_plain(message->text) : NULL;

	return plain && (!*plain || is_no_value_word(plain));
}

static bool is_own(const struct binding *binding, const struct message *message, bool same_topic)
{
	bool has_one_topic = !topic_has_wildcard(binding->topic);

	if (binding->where && binding->where->child) {
		enum owner owner = ask_where(binding->where, message);

		/* An empty message only clears a retained one, which may be anybody's. */
		return owner == OWNER_UNKNOWN ? has_one_topic || (same_topic && message->length)
					      : owner == OWNER_PAGE;
	}
	/* Among many topics, what cannot be read may be of a kind that never fed the page. */
	return has_one_topic || same_topic || message_is_json(message) || says_no_value(message) ||
	       (!binding->path && !message->fault.kind);
}

static enum pick give(enum pick pick, const char *text, char **result)
{
	bool too_long = pick == PICK_VALUE && strlen(text) > VALUE_MAX;

	*result = xstrdup(too_long ? "the value is longer than 255 characters" : text);
	return too_long ? PICK_UNUSABLE : pick;
}

static enum pick pick_at_path(const cJSON *path, const cJSON *tree, char **result)
{
	struct walk walk = path_follow(tree, path);

	if (!walk.node) {
		*result = path_explain(&walk, path);
		return PICK_NO_PATH;
	}
	if (path_value(&walk))
		return give(PICK_VALUE, path_value(&walk), result);
	return give(PICK_UNUSABLE,
		    walk.repeated ? "a key of the path stands twice in the payload"
				  : "the path leads to an object or a list, not to a value",
		    result);
}

enum pick binding_pick(const struct binding *binding, const struct message *message,
		       bool same_topic, char **result)
{
	if (!is_own(binding, message, same_topic))
		return give(PICK_FOREIGN,
			    binding->where ? "messages arrive, but where matches none of them"
			    : message->fault.kind ? message->fault.message
						  : "messages arrive, but none is JSON",
			    result);
	if (!message->text || (message->fault.kind && !binding->takes_json))
		return give(PICK_UNUSABLE, message->fault.message, result);
	if (message->tree && binding->path)
		return pick_at_path(binding->path, message->tree, result);
	if (message->tree && !binding->takes_json)
		return give(PICK_UNUSABLE, "the payload is JSON, so a path is needed", result);

	AUTO_FREE char *plain = payload_plain(message->text);
	if ((!binding->path && (message->tree || !cJSON_GetArraySize(binding->where))) ||
	    says_no_value(message))
		return give(PICK_VALUE, plain, result);
	*result = xformat("the payload \"%.40s\" is not JSON, which path and where need", plain);
	return PICK_UNUSABLE;
}

uint64_t binding_where_paths(const struct binding *binding)
{
	uint64_t hash = 0;
	const cJSON *wanted;

	cJSON_ArrayForEach (wanted, binding->where)
		hash = mix(hash, wanted->string);
	return hash;
}

uint64_t binding_where_values(const struct binding *binding, const struct message *message)
{
	uint64_t hash = 0;
	const cJSON *wanted;

	cJSON_ArrayForEach (wanted, binding->where) {
		const char *value = message ? value_at(message, wanted->string) : json_text(wanted);
		AUTO_FREE char *key = match_key(value ? value : "");

		hash = mix(hash, key);
	}
	return hash;
}
