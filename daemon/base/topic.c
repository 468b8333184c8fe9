#include "base/topic.h"

#include <string.h>

#include "base/text.h"

enum {
	TOPIC_MAX = 1024
};

/* Brokers drop a client that sends one of these. */
static bool is_forbidden(uint32_t character)
{
	return character < ' ' || (character >= 0x7F && character < 0xA0) ||
	       (character >= 0xFDD0 && character <= 0xFDEF) || (character & 0xFFFE) == 0xFFFE;
}

const char *topic_unshared(const char *filter)
{
	const char *group = text_after(filter, "$share/");
	size_t length = group ? strcspn(group, "/+#") : 0;

	return length && group[length] == '/' && group[length + 1] ? group + length + 1 : filter;
}

/* It lacks its group or its topic, and a broker would hang up on it. */
static bool is_broken_share(const char *filter)
{
	return (text_after(filter, "$share/") || strcmp(filter, "$share") == 0) &&
	       topic_unshared(filter) == filter;
}

bool topic_is_filter(const char *text)
{
	if (!*text || strlen(text) > TOPIC_MAX || is_broken_share(text))
		return false;
	for (uint32_t before = '/'; *text;) {
		uint32_t character = text_next(&text);

		if (is_forbidden(character) ||
		    (character == '+' && (before != '/' || (*text && *text != '/'))) ||
		    (character == '#' && (before != '/' || *text)))
			return false;
		before = character;
	}
	return true;
}

bool topic_has_wildcard(const char *filter)
{
	return strpbrk(filter, "+#") != NULL;
}

size_t topic_level_length(const char *level)
{
	return strchrnul(level, '/') - level;
}

const char *topic_next_level(const char *level)
{
	const char *slash = strchr(level, '/');

	return slash ? slash + 1 : NULL;
}

static bool same_level(const char *a, const char *b)
{
	size_t length = topic_level_length(a);

	return length == topic_level_length(b) && memcmp(a, b, length) == 0;
}

static bool is_rest(const char *level)
{
	return level && *level == '#';
}

bool topic_covers(const char *outer, const char *inner)
{
	/* A wildcard does not match the broker's own topics. */
	if (*inner == '$' && *outer != '$')
		return false;
	for (; outer && inner && !is_rest(outer) && !is_rest(inner);
	     outer = topic_next_level(outer), inner = topic_next_level(inner))
		if (*outer != '+' && !same_level(outer, inner))
			return false;
	return is_rest(outer) || (!outer && !inner);
}

const char *topic_below(const char *topic, const char *prefix)
{
	const char *rest = prefix ? text_after(topic, prefix) : NULL;

	return rest && *rest == '/' ? rest + 1 : NULL;
}
