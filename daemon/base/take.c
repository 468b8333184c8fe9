#include "base/take.h"

#include <ctype.h>
#include <string.h>

bool take(const char **text, const char *any_of)
{
	if (!**text || !strchr(any_of, **text))
		return false;
	++*text;
	return true;
}

bool take_word(const char **text, const char *word)
{
	if (strncasecmp(*text, word, strlen(word)) != 0)
		return false;
	*text += strlen(word);
	return true;
}

bool take_digits(const char **text, int fewest, int most, int max, int *value)
{
	int count = 0;

	for (*value = 0; count < most && isdigit((uint8_t)**text); count++)
		*value = *value * 10 + *(*text)++ - '0';
	return count >= fewest && *value <= max;
}

usec take_fraction(const char **text)
{
	usec fraction = 0;

	if ((**text != '.' && **text != ',') || !isdigit((uint8_t)(*text)[1]))
		return 0;
	++*text;
	for (usec place = SECOND / 10; isdigit((uint8_t)**text); place /= 10)
		fraction += (*(*text)++ - '0') * place;
	return fraction;
}

bool take_hours_minutes(const char **text, int max_hours, usec *time)
{
	int hours, minutes;

	if (!take_digits(text, 1, 5, max_hours, &hours) || !take(text, ":") ||
	    !take_digits(text, 2, 2, 59, &minutes))
		return false;
	*time = hours * HOUR + minutes * MINUTE;
	return true;
}

bool take_seconds(const char **text, int max, usec *time)
{
	int seconds;

	if (!take(text, ":") || !take_digits(text, 2, 2, max, &seconds))
		return false;
	*time += seconds * SECOND + take_fraction(text);
	return true;
}
