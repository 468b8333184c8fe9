#include "content/bound/quantity.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

#include "base/take.h"
#include "base/text.h"
#include "content/payload.h"

enum {
	UNIT_LENGTH_MAX = 16
};

bool quantity_is_missing(const char *text)
{
	static const char *const words[] = {"nan", "nan(ind)", "inf",	   "infinity",
					    "ovf", "n/a",      "undefined"};
	AUTO_FREE char *trimmed = text_trim(text);
	const char *word = trimmed + (*trimmed == '-' || *trimmed == '+');

	for (size_t i = 0; i < COUNT(words); i++)
		if (strcasecmp(word, words[i]) == 0)
			return true;
	return !*trimmed || is_no_value_word(trimmed);
}

static bool is_among(uint32_t character, const char *ascii)
{
	return character && character < 0x80 && strchr(ascii, (int)character);
}

/* Past the last digit of what could be a number at the start. The start if there is none. */
static const char *figure_end(const char *text)
{
	const char *end = text;

	for (const char *at = text; *at;) {
		bool follows_digit = end == at && end != text;
		uint32_t character = text_plain(text_next(&at));

		if (is_among(character, DIGITS))
			end = at;
		else if (!is_among(character, follows_digit ? ".,eE"
					      : end == text ? " +-.,"
							    : "+-") &&
			 !text_is_invisible(character))
			break;
	}
	return end;
}

/* What goes on with a number, as in 1h30, 12:30, 1 500 W or 1.5k, is none. m3/h and 1/min are. */
static bool is_unit(const char *unit, bool apart)
{
	const char *rest = apart && text_after(unit, "1/") ? unit + 2 : unit;

	if (!*unit || text_length(unit) > UNIT_LENGTH_MAX || strchr(".,:+-", *unit) ||
	    (strchr("kMG", *unit) && !unit[1]))
		return false;
	for (const char *at = rest; *at; at++)
		if (isdigit((uint8_t)*at) &&
		    (at == rest || !isalpha((uint8_t)at[-1]) || !strchr("23", *at) ||
		     isdigit((uint8_t)at[1]) || (!apart && at[-1] != 'm')))
			return false;
	return true;
}

/* Returns the figure. The unit is left in one spelling, as ℃ and °C are the same, or is NULL. */
static char *split(const char *text, char **unit)
{
	char numeral[NUMERAL_SIZE];
	const char *end = figure_end(text), *next = end;

	*unit = NULL;
	if (numeral_read(text, numeral) != NUMERAL_NOT)
		return xstrdup(text);
	bool apart = text_plain(text_next(&next)) == ' ';
	AUTO_FREE char *figure = xstrndup(text, end - text), *rest = text_trim(end);
	AUTO_FREE char *plain = (char *)utf8proc_NFKC((const uint8_t *)rest);

	if (!plain || !is_unit(plain, apart) || numeral_read(figure, numeral) == NUMERAL_NOT)
		return xstrdup(text);
	*unit = xstrdup(plain);
	return xstrdup(figure);
}

char *quantity_figure(const char *text)
{
	AUTO_FREE char *unit = NULL;

	return split(text, &unit);
}

bool quantity_read(const char *text, char numeral[NUMERAL_SIZE], char **unit, struct error *error)
{
	AUTO_FREE char *own = NULL, *figure = split(text, &own);
	enum numeral result = numeral_read(figure, numeral);

	if (result == NUMERAL_NOT)
		return refuse(error, ERROR_INVALID, "\"%.40s\" is not a number", text);
	if (!check_numeral(result, NULL, text, error))
		return false;
	if (own && *unit && strcmp(own, *unit) != 0)
		return refuse(
			error, ERROR_INVALID,
			"the unit is now %s, but was first %s; if that is to stay, change the page's scale, unit or limits",
			own, *unit);
	if (own && !*unit)
		*unit = xstrdup(own);
	return true;
}
