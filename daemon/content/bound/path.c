#include "content/bound/path.h"

#include <string.h>

#include "base/take.h"
#include "base/text.h"

enum {
	KEYS_NAMED = 24
};

static struct walk walk_from(const cJSON *tree)
{
	return (struct walk){.node = tree, .last = tree};
}

static void step(struct walk *walk, const char *key, size_t length)
{
	const cJSON *parent = walk->node;

	if (!parent)
		return;
	walk->node = NULL;
	if (cJSON_IsArray(parent) && length >= 1 && length <= 6 && strspn(key, DIGITS) == length)
		walk->node = cJSON_GetArrayItem(parent, (int)strtol(key, NULL, 10));
	for (const cJSON *child = cJSON_IsObject(parent) ? parent->child : NULL; child;
	     child = child->next) {
		if (strncmp(child->string, key, length) == 0 && !child->string[length]) {
			walk->repeated |= walk->node != NULL;
			walk->node = child;
		}
	}
	if (walk->node) {
		walk->last = walk->node;
		walk->depth++;
	}
}

static struct walk follow_dotted(const cJSON *tree, const char *path)
{
	struct walk walk = walk_from(tree);

	do {
		size_t length = strcspn(path, ".");

		step(&walk, path, length);
		path += length;
	} while (*path++ && walk.node);
	return walk;
}

/* where has no list form, so a key that holds a dot is also tried whole. */
static struct walk follow_whole(const cJSON *tree, const char *path)
{
	struct walk walk = walk_from(tree);

	step(&walk, path, strlen(path));
	return walk;
}

static const char *after_root(const char *path)
{
	const char *rest = *path == '$' ? path + 1 : text_after(path, "value_json");

	return rest && (*rest == '.' || *rest == '[') ? rest : path;
}

/* As JSONPath and Home Assistant's templates write it. */
static struct walk follow_expression(const cJSON *tree, const char *path)
{
	struct walk walk = walk_from(tree);

	for (path = after_root(path); *path && walk.node;) {
		const char *close = take_word(&path, "['")    ? "']"
				    : take_word(&path, "[\"") ? "\"]"
				    : take(&path, "[")	      ? "]"
							      : "";
		if (!*close)
			take(&path, ".");
		const char *end = *close ? strstr(path, close) : path + strcspn(path, ".[");

		if (!end)
			return (struct walk){.last = tree};
		step(&walk, path, end - path);
		path = end + strlen(close);
	}
	return walk;
}

struct walk path_follow_text(const cJSON *tree, const char *path)
{
	struct walk walk = follow_dotted(tree, path);

	if (walk.node)
		return walk;
	struct walk other = follow_whole(tree, path);
	if (!other.node)
		other = follow_expression(tree, path);
	return other.node || other.depth > walk.depth ? other : walk;
}

struct walk path_follow(const cJSON *tree, const cJSON *path)
{
	struct walk walk = walk_from(tree);
	const cJSON *key;

	if (!cJSON_IsArray(path))
		return path_follow_text(tree, json_text(path));
	cJSON_ArrayForEach (key, path)
		step(&walk, json_text(key), strlen(json_text(key)));
	return walk;
}

const char *path_value(const struct walk *walk)
{
	return walk->repeated ? NULL : cJSON_IsNull(walk->node) ? "null" : json_text(walk->node);
}

char *path_explain(const struct walk *walk, const cJSON *path)
{
	AUTO_FREE char *wanted = cJSON_PrintUnformatted(path);
	const cJSON *last = walk->last;
	char there[KEYS_NAMED * 48] = "";
	int count = 0;

	for (const cJSON *child = cJSON_IsObject(last) ? last->child : NULL;
	     child && count <= KEYS_NAMED; child = child->next, count++)
		text_append(there, sizeof(there), "%s%.40s", count ? ", " : "the keys ",
			    count < KEYS_NAMED ? child->string : "...");
	if (cJSON_IsArray(last))
		text_append(there, sizeof(there), "a list of %d, counted from 0",
			    cJSON_GetArraySize(last));
	return xformat("no message has had the path %.200s yet; %.40s has %s", wanted,
		       !walk->depth   ? "the last one"
		       : last->string ? last->string
				      : "that item",
		       *there ? there : "no keys");
}
