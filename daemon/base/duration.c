#include "base/duration.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/fields.h"
#include "base/take.h"
#include "base/text.h"

static const struct {
	const char *name;
	usec length;
} units[] = {
	{"d", DAY},	     {"h", HOUR}, {"m", MINUTE},   {"s", SECOND},
	{"ms", MILLISECOND}, {"us", 1},	  {"min", MINUTE}, {"sec", SECOND},
};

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

/* A number before its unit. */
struct amount {
	int whole;
	usec millionths;
};

static bool take_amount(const char **text, struct amount *amount)
{
	if (!take_digits(text, 1, 9, INT32_MAX, &amount->whole))
		return false;
	/* 1,500 is one and a half to some, and fifteen hundred to others. */
	if (amount->whole && **text == ',' && strspn(*text + 1, DIGITS) == 3)
		return false;
	amount->millionths = take_fraction(text);
	return true;
}

static bool add_amount(usec *total, struct amount amount, usec unit)
{
	if (!unit || amount.whole > DURATION_MAX / unit || *total > DURATION_MAX)
		return false;
	*total += amount.whole * unit + amount.millionths * unit / SECOND;
	return true;
}

/* 1h30m */
static bool parse_with_units(const char *text, bool needs_unit, usec *total)
{
	for (bool first = true; first || *text; first = false) {
		struct amount amount;

		if (!take_amount(&text, &amount))
			return false;
		text += strspn(text, " ");
		usec unit = first && !*text && !needs_unit ? SECOND : take_unit(&text);
		if (!add_amount(total, amount, unit))
			return false;
		text += strspn(text, " ");
	}
	return true;
}

/* 1:30:00, or "2 days, 1:30:00" as Home Assistant's templates write it. */
static bool parse_with_colons(const char *text, usec *total)
{
	const char *rest = text;
	int days;

	if (take_digits(&rest, 1, 4, 9999, &days) &&
	    (take_word(&rest, " days, ") || take_word(&rest, " day, ")))
		text = rest;
	else
		days = 0;
	if (!take_hours_minutes(&text, 99999, total) || !take_seconds(&text, 59, total))
		return false;
	*total += days * DAY;
	return !*text;
}

/* ISO 8601, after its P. Years and months have no fixed length, so they must be zero. */
static bool parse_period(const char *text, usec *total)
{
	static const struct {
		bool after_t;
		const char *letter;
		usec length;
	} parts[] = {
		{false, "Y", 0},   {false, "M", 0},	{false, "W", 7 * DAY}, {false, "D", DAY},
		{true, "H", HOUR}, {true, "M", MINUTE}, {true, "S", SECOND},
	};
	bool after_t = false;

	for (size_t i = 0; i == 0 || *text; i++) {
		struct amount amount;

		after_t = after_t || take(&text, "Tt");
		if (!take_amount(&text, &amount))
			return false;
		while (i < COUNT(parts) &&
		       !(parts[i].after_t == after_t && take_word(&text, parts[i].letter)))
			i++;
		if (i == COUNT(parts) || ((amount.whole || amount.millionths) &&
					  !add_amount(total, amount, parts[i].length)))
			return false;
	}
	return true;
}

static bool parse_any_duration(const char *text, bool needs_unit, usec *total)
{
	AUTO_FREE char *trimmed = text_trim(text);

	text = trimmed;
	*total = 0;
	if (take(&text, "Pp"))
		return parse_period(text, total);
	return strchr(text, ':') ? parse_with_colons(text, total)
				 : parse_with_units(text, needs_unit, total);
}

bool parse_duration(const char *text, usec *duration)
{
	return parse_any_duration(text, false, duration) && *duration <= DURATION_MAX;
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
	if (!parse_any_duration(text, rule.needs_unit, &duration)) {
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
