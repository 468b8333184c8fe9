#include "base/decode.h"

#include <string.h>
#include <utf8proc.h>

#include "base/text.h"

static bool is_utf8(const uint8_t *bytes, size_t length)
{
	for (size_t i = 0; i < length;) {
		int32_t character;
		ssize_t size = bytes[i] < 0x80 ? 1
					       : utf8proc_iterate(bytes + i, (ssize_t)(length - i),
								  &character);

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
	static const uint16_t unlike_latin1[] = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD"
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

	/* Microcontrollers often send a C string with its end. */
	while (end && end > text && !end[-1])
		end--;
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
