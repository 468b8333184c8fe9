#include "base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

enum {
	SOFT_HYPHEN = 0xAD, /* many programs draw it, so in front of a number it is a minus */
	REPLACEMENT = 0xFFFD
};

uint32_t text_next(const char **text)
{
	int32_t character = (uint8_t)**text;
	ssize_t size = character != 0;

	if (character >= 0x80)
		size = utf8proc_iterate((const uint8_t *)*text, (ssize_t)strnlen(*text, 4),
					&character);
	*text += size < 0 ? 1 : size;
	return size < 0 ? REPLACEMENT : (uint32_t)character;
}

char *text_put(char *to, uint32_t character)
{
	to += utf8proc_encode_char((int32_t)character, (uint8_t *)to);
	*to = 0;
	return to;
}

bool text_is_invisible(uint32_t character)
{
	if (character < 0x80 || character == SOFT_HYPHEN)
		return false;
	utf8proc_category_t category = utf8proc_category((int32_t)character);
	return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_ME ||
	       category == UTF8PROC_CATEGORY_CF;
}

size_t text_length(const char *text)
{
	size_t length = 0;

	while (*text)
		length += !text_is_invisible(text_next(&text));
	return length;
}

uint32_t text_plain(uint32_t character)
{
	if (character < 0x80)
		return isspace((int)character) ? ' ' : character;
	if (character >= 0xFF01 && character <= 0xFF5E) /* full-width ASCII */
		return character - 0xFF01 + '!';
	switch (character) {
	case u'−':
	case u'⁻':
	case u'₋':
	case u'˗':
	case u'➖':
	case SOFT_HYPHEN:
		return '-';
	case u'‘':
	case u'’':
	case u'′':
		return '\'';
	case u'“':
	case u'”':
		return '"';
	case u'º':
	case u'˚':
		return u'°';
	default:
		break;
	}
	utf8proc_category_t category = utf8proc_category((int32_t)character);
	if (category == UTF8PROC_CATEGORY_PD)
		return '-';
	return category == UTF8PROC_CATEGORY_ZS ? ' ' : character;
}

char *text_trim(const char *text)
{
	const char *start = NULL, *end = NULL;

	while (*text) {
		const char *here = text;

		if (text_plain(text_next(&text)) != ' ') {
			start = start ? start : here;
			end = text;
		}
	}
	return start ? xstrndup(start, end - start) : xstrdup("");
}

void text_make_printable(char *text)
{
	for (const char *from = text; *from;) {
		const char *start = from;
		uint32_t character = text_next(&from);

		if (character < ' ' || (character >= 0x7F && character < 0xA0) ||
		    character == REPLACEMENT)
			memset(text + (start - text), '?', from - start);
	}
}

bool text_is_name(const char *text)
{
	size_t length = 0;

	while (isalnum((uint8_t)text[length]) || text[length] == '_' || text[length] == '-')
		length++;
	return length >= 1 && length <= NAME_MAX_LENGTH && !text[length];
}

bool text_equal(const char *a, const char *b)
{
	return a && b ? strcmp(a, b) == 0 : a == b;
}

const char *text_after(const char *text, const char *prefix)
{
	size_t length = strlen(prefix);

	return strncmp(text, prefix, length) == 0 ? text + length : NULL;
}

void text_append(char *text, size_t size, const char *format, ...)
{
	size_t length = strlen(text);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text + length, size - length, format, arguments);
	va_end(arguments);
}

uint64_t text_hash(const void *bytes, size_t length)
{
	uint64_t hash = 0xCBF29CE484222325;

	for (size_t i = 0; i < length; i++)
		hash = (hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001B3;
	return hash;
}

/* Edits that turn one name into the other, where swapping two neighbours counts as one. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
	int cost[NAME_SIZE][NAME_SIZE];

	for (int i = 0; i <= a_length; i++) {
		for (int j = 0; j <= b_length; j++) {
			if (i == 0 || j == 0) {
				cost[i][j] = i + j;
				continue;
			}
			int best = cost[i - 1][j - 1] + (tolower(a[i - 1]) != tolower(b[j - 1]));
			best = MIN(best, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				best = MIN(best, cost[i - 2][j - 2] + 1);
			cost[i][j] = best;
		}
	}
	return cost[a_length][b_length];
}

void suggestion_offer(struct suggestion *suggestion, const char *name)
{
	int length = (int)strnlen(name, NAME_MAX_LENGTH);
	int distance = edit_distance(
		suggestion->wrong, (int)strnlen(suggestion->wrong, NAME_MAX_LENGTH), name, length);

	if (distance > (length > 4 ? 2 : 1) ||
	    (suggestion->text[0] && distance >= suggestion->distance))
		return;
	suggestion->distance = distance;
	snprintf(suggestion->text, sizeof(suggestion->text), "; did you mean \"%.32s\"?", name);
}
