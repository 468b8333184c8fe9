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

bool topic_is_filter(const char *text)
{
	if (!*text || strlen(text) > TOPIC_MAX)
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

static size_t level_length(const char *level)
{
	return strchrnul(level, '/') - level;
}

/* NULL after the last. */
static const char *next_level(const char *level)
{
	const char *slash = strchr(level, '/');

	return slash ? slash + 1 : NULL;
}

static bool same_level(const char *a, const char *b)
{
	size_t length = level_length(a);

	return length == level_length(b) && memcmp(a, b, length) == 0;
}

static bool is_rest(const char *level)
{
	return level && *level == '#';
}

bool topics_overlap(const char *a, const char *b)
{
	/* A wildcard does not match the broker's own topics. */
	if ((*a == '$') != (*b == '$'))
		return false;
	for (; a && b && !is_rest(a) && !is_rest(b); a = next_level(a), b = next_level(b))
		if (*a != '+' && *b != '+' && !same_level(a, b))
			return false;
	return is_rest(a) || is_rest(b) || (!a && !b);
}

char *topics_merge(const char *a, const char *b)
{
	char *merged = xmalloc(strlen(a) + strlen(b) + 3), *to = merged;

	for (; a && b && !is_rest(a) && !is_rest(b); a = next_level(a), b = next_level(b)) {
		to = same_level(a, b) ? mempcpy(to, a, level_length(a)) : stpcpy(to, "+");
		*to++ = '/';
	}
	if (a || b)
		stpcpy(to, "#");
	else
		to[-1] = 0;
	return merged;
}
