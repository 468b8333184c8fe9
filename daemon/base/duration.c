#include "base/duration.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/fields.h"
#include "base/text.h"

static const struct {
	const char *name;
	usec length;
} units[] = {
	{"d", DAY},	     {"h", HOUR}, {"m", MINUTE},   {"s", SECOND},
	{"ms", MILLISECOND}, {"us", 1},	  {"min", MINUTE}, {"sec", SECOND},
};

static bool take(const char **text, const char *any_of)
{
	if (!**text || !strchr(any_of, **text))
		return false;
	++*text;
	return true;
}

static bool take_digits(const char **text, int fewest, int most, int max, int *value)
{
	int count = 0;

	for (*value = 0; count < most && isdigit((uint8_t) * *text); count++)
		*value = *value * 10 + *(*text)++ - '0';
	return count >= fewest && *value <= max;
}

/* The digits after a decimal point, in millionths. */
static usec take_fraction(const char **text)
{
	usec fraction = 0;

	if ((**text != '.' && **text != ',') || !isdigit((uint8_t)(*text)[1]))
		return 0;
	++*text;
	for (usec place = SECOND / 10; isdigit((uint8_t) * *text); place /= 10)
		fraction += (*(*text)++ - '0') * place;
	return fraction;
}

static bool take_hours_minutes(const char **text, int max_hours, usec *time)
{
	int hours, minutes;

	if (!take_digits(text, 1, 5, max_hours, &hours) || !take(text, ":") ||
	    !take_digits(text, 2, 2, 59, &minutes))
		return false;
	*time = hours * HOUR + minutes * MINUTE;
	return true;
}

static bool take_seconds(const char **text, int max, usec *time)
{
	int seconds;

	if (!take(text, ":") || !take_digits(text, 2, 2, max, &seconds))
		return false;
	*time += seconds * SECOND + take_fraction(text);
	return true;
}

static usec take_unit(const char **text)
{
	size_t length = 0;

	while (isalpha((uint8_t)(*text)[length]))
		length++;
	for (size_t i = 0; i < COUNT(units); i++) {
		if (strlen(units[i].name) == length && !strncasecmp(*text, units[i].name, length)) {
			*text += length;
			return units[i].length;
		}
	}
	return 0;
}

static bool parse_duration(const char *text, bool needs_unit, usec *total)
{
	if (strchr(text, ':'))
		return take_hours_minutes(&text, 99999, total) && take_seconds(&text, 59, total) &&
		       !*text;
	*total = 0;
	for (bool first = true; first || *text; first = false) {
		int whole;

		if (!take_digits(&text, 1, 9, INT32_MAX, &whole))
			return false;
		/* 1,500 is one and a half to some, and fifteen hundred to others. */
		if (whole && *text == ',' && strspn(text + 1, "0123456789") == 3)
			return false;
		usec fraction = take_fraction(&text);
		text += strspn(text, " ");
		usec unit = first && !*text && !needs_unit ? SECOND : take_unit(&text);
		if (!unit || whole > DURATION_MAX / unit || *total > DURATION_MAX)
			return false;
		*total += whole * unit + fraction * unit / SECOND;
		text += strspn(text, " ");
	}
	return true;
}

static void format_duration(char *text, size_t size, usec duration)
{
	size_t i = 0;

	while (duration % units[i].length)
		i++;
	snprintf(text, size, "%lld%s", (long long)(duration / units[i].length),
		 duration ? units[i].name : "");
}

usec read_duration(const cJSON *node, struct duration_rule rule, usec fallback, struct error *error)
{
	const char *text = read_text(node, NULL, error);
	char min[32], max[32];
	usec duration;

	if (!text)
		return fallback;
	AUTO_FREE char *trimmed = text_trim(text);
	if (!parse_duration(trimmed, rule.needs_unit, &duration)) {
		refuse_value(error, node, "%s must be a duration %s, not \"%.40s\"", node->string,
			     rule.needs_unit ? "with its unit, such as 250ms"
					     : "such as 90, 250ms, 5m, 1h or 00:01:30",
			     text);
		return fallback;
	}
	if (duration >= rule.min && duration <= rule.max)
		return duration;
	format_duration(min, sizeof(min), rule.min);
	format_duration(max, sizeof(max), rule.max);
	refuse_value(error, node, "%s must be from %s to %s, not \"%.40s\"", node->string, min, max,
		     text);
	return fallback;
}

static bool take_date(const char **text, usec *midnight)
{
	int year, month, day;

	if (!take_digits(text, 4, 4, 9999, &year) || !take(text, "-") ||
	    !take_digits(text, 2, 2, 12, &month) || !take(text, "-") ||
	    !take_digits(text, 2, 2, 31, &day))
		return false;
	struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
	*midnight = timegm(&date) * SECOND;
	/* timegm() moves 30 February on into March. */
	return date.tm_mon == month - 1 && date.tm_mday == day;
}

bool parse_moment(const char *text, usec *moment)
{
	usec midnight, time, offset = 0;

	if (!take_date(&text, &midnight) || !take(&text, "Tt ") ||
	    !take_hours_minutes(&text, 23, &time) || !take_seconds(&text, 60, &time))
		return false;
	bool west = *text == '-';
	if (!take(&text, "Zz") && !(take(&text, "+-") && take_hours_minutes(&text, 23, &offset)))
		return false;
	*moment = midnight + time + (west ? offset : -offset);
	return !*text;
}

bool parse_time_of_day(const char *text, usec *time)
{
	return take_hours_minutes(&text, 23, time) && (!*text || take_seconds(&text, 59, time)) &&
	       !*text;
}
