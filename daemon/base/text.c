#include "base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

enum {
	REPLACEMENT = 0xFFFD
};

static bool is_utf8(const uint8_t *bytes, size_t length)
{
	for (size_t i = 0; i < length;) {
		int32_t character;
		ssize_t size = utf8proc_iterate(bytes + i, (ssize_t)(length - i), &character);

		if (size < 0)
			return false;
		i += size;
	}
	return true;
}

/* The decoders return the end of what they wrote, or NULL if the input is broken. */
static char *from_utf16(const uint8_t *bytes, size_t length, char *to)
{
	int high = bytes[0] == 0xFF;
	uint32_t lead = 0;

	for (size_t i = 2; i + 1 < length; i += 2) {
		uint32_t unit = bytes[i + high] << 8 | bytes[i + !high];

		if ((lead != 0) != ((unit & 0xFC00) == 0xDC00))
			return NULL;
		if ((unit & 0xFC00) == 0xD800) {
			lead = unit;
			continue;
		}
		to = text_put(to, lead ? 0x10000 + ((lead & 0x3FF) << 10) + (unit & 0x3FF) : unit);
		lead = 0;
	}
	return lead || length % 2 ? NULL : to;
}

static char *from_windows_1252(const uint8_t *bytes, size_t length, char *to)
{
	static const uint16_t unlike_latin1[32] = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD"
						  u"\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

	for (size_t i = 0; i < length; i++)
		to = text_put(to, (bytes[i] & 0xE0) == 0x80 ? unlike_latin1[bytes[i] - 0x80]
							    : bytes[i]);
	return to;
}

static char *decode(const uint8_t *bytes, size_t length, char *to)
{
	if (length >= 2 && (!memcmp(bytes, "\xFF\xFE", 2) || !memcmp(bytes, "\xFE\xFF", 2)))
		return from_utf16(bytes, length, to);
	if (length >= 3 && !memcmp(bytes, "\xEF\xBB\xBF", 3)) {
		bytes += 3;
		length -= 3;
	}
	if (!is_utf8(bytes, length))
		return from_windows_1252(bytes, length, to);
	return length ? mempcpy(to, bytes, length) : to;
}

char *text_decode(const void *bytes, size_t length, struct error *error)
{
	char *text = xmalloc(3 * length + 1);
	char *end = decode(bytes, length, text);

	if (!end) {
		refuse(error, ERROR_MALFORMED, "the text is marked as UTF-16, but is broken");
	} else if (memchr(text, 0, end - text)) {
		refuse(error, ERROR_MALFORMED,
		       "the text holds a NUL byte; UTF-16 needs a byte-order mark");
	} else {
		*end = 0;
		return text;
	}
	free(text);
	return NULL;
}

uint32_t text_next(const char **text)
{
	int32_t character = (uint8_t) * *text;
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
	if (character < 0x80)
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
