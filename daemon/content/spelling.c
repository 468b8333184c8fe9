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

uint32_t spelling_other_case(uint32_t character)
{
	return character < 0x80 && isalpha((int)character) ? character ^ ('a' - 'A') : character;
}

uint8_t spelling_letter(uint32_t character, has_glyph *has, const struct settings *settings)
{
	uint32_t plain = text_plain(character);

	if (plain <= UINT8_MAX && has(settings, plain))
		return (uint8_t)plain;
	uint32_t base = without_accent(plain);
	const uint32_t tries[] = {base, spelling_other_case(base)};

	for (size_t i = 0; i < COUNT(tries); i++)
		if (tries[i] <= UINT8_MAX && has(settings, tries[i]))
			return (uint8_t)tries[i];
	return 0;
}

static void warn_of(struct strip *strip, uint32_t character)
{
	char name[8], warning[48];

	text_put(name, character);
	text_make_printable(name);
	snprintf(warning, sizeof(warning), "no glyph for \"%s\" (U+%04X)", name, character);
	strip_warn(strip, warning);
}

/* Returns whether it has a glyph. */
static bool put_letter(uint8_t *to, uint32_t character, has_glyph *has,
		       const struct settings *settings, struct strip *warned)
{
	*to = spelling_letter(character, has, settings);
	if (*to)
		return true;
	warn_of(warned, character);
	*to = has(settings, '_') ? '_' : ' ';
	return false;
}

bool spell(uint8_t *letters, const char *text, has_glyph *has, const struct settings *settings,
	   struct strip *warned)
{
	bool whole = true;

	while (*text) {
		uint32_t character = text_next(&text);

		if (character == u'℃' || character == u'℉') {
			whole &= put_letter(letters++, DEGREE_SIGN, has, settings, warned);
			character = character == u'℃' ? 'C' : 'F';
		}
		if (!text_is_invisible(character))
			whole &= put_letter(letters++, character, has, settings, warned);
	}
	*letters = 0;
	return whole;
}

bool spelling_parts_thousands(const uint8_t *letters, const uint8_t *separator)
{
	const uint8_t *group = separator;

	while (group > letters && isdigit(group[-1]))
		group--;
	bool leads = group == letters || group[-1] != *separator;

	return group < separator && separator - group <= 3 && !(leads && *group == '0') &&
	       strspn((const char *)separator + 1, "0123456789") == 3;
}
