#include "content/spelling.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "base/text.h"

/* Canonical decomposition only: the compatible kind would turn 10² into 102. */
static uint32_t without_accent(uint32_t character)
{
	static const char *const stroked = "øoØOłlŁLđdĐDıi";
	int32_t parts[8];

	if (character < 0x80)
		return character;
	for (const char *pair = stroked; *pair; pair++)
		if (text_next(&pair) == character)
			return (uint8_t)*pair;
	ssize_t count = utf8proc_decompose_char((int32_t)character, parts, COUNT(parts),
						UTF8PROC_DECOMPOSE, NULL);
	/* Only letters: without its stroke, "not equal" would be "equal". */
	return count > 0 && parts[0] < 0x80 && isalpha(parts[0]) ? (uint32_t)parts[0] : character;
}

static uint32_t other_case(uint32_t character)
{
	return character < 0x80 && isalpha((int)character) ? character ^ ('a' - 'A') : character;
}

static uint8_t substitute(uint32_t character, has_glyph *has, const struct settings *settings,
			  struct strip *warned)
{
	uint32_t plain = text_plain(character), base = without_accent(plain);
	const uint32_t tries[] = {plain, base, other_case(base)};
	char name[8], warning[48];

	for (size_t i = 0; i < COUNT(tries); i++)
		if (tries[i] <= UINT8_MAX && has(settings, tries[i]))
			return (uint8_t)tries[i];
	text_put(name, character);
	text_make_printable(name);
	snprintf(warning, sizeof(warning), "no glyph for \"%s\" (U+%04X)", name, character);
	strip_warn(warned, warning);
	return has(settings, '_') ? '_' : ' ';
}

uint8_t *spell(const char *text, has_glyph *has, const struct settings *settings,
	       struct strip *warned)
{
	uint8_t *letters = xmalloc(strlen(text) + 1), *to = letters;

	while (*text) {
		uint32_t character = text_next(&text);

		if (character == u'℃' || character == u'℉') {
			*to++ = substitute(DEGREE_SIGN, has, settings, warned);
			character = character == u'℃' ? 'C' : 'F';
		}
		if (!text_is_invisible(character))
			*to++ = substitute(character, has, settings, warned);
	}
	*to = 0;
	return letters;
}
