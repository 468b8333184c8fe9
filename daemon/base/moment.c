/* The half of duration.h that reads dates and times of day. */
#include <math.h>
#include <string.h>
#include <time.h>

#include "base/duration.h"
#include "base/take.h"
#include "base/text.h"

/* In the year 2286. What lies beyond is more likely in another unit, or a date without dashes. */
#define EPOCH_SECONDS_MAX 1e10

static bool parse_epoch(const char *text, usec *moment)
{
	double seconds = strtod(text, NULL);

	if (seconds >= EPOCH_SECONDS_MAX)
		seconds /= 1000;
	if (seconds * SECOND <= DURATION_MAX || seconds >= EPOCH_SECONDS_MAX)
		return false;
	*moment = llround(seconds * SECOND);
	return true;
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

static bool take_time(const char **text, int max_seconds, usec *time)
{
	return take_hours_minutes(text, 23, time) &&
	       (**text != ':' || take_seconds(text, max_seconds, time));
}

/* Z, UTC, +01:00, +0100 or +01 */
static bool take_offset(const char **text, usec *offset)
{
	int sign = **text == '-' ? -1 : 1, hours, minutes = 0;

	*offset = 0;
	if (take(text, "Zz") || take_word(text, "UTC") || take_word(text, "GMT"))
		return true;
	if (!take(text, "+-") || strspn(*text, DIGITS) == 3 || !take_digits(text, 1, 2, 23, &hours))
		return false;
	if ((take(text, ":") || **text) && !take_digits(text, 2, 2, 59, &minutes))
		return false;
	*offset = sign * (hours * HOUR + minutes * MINUTE);
	return true;
}

static usec offset_at(usec moment)
{
	time_t seconds = moment / SECOND;
	struct tm local;

	return localtime_r(&seconds, &local) ? local.tm_gmtoff * SECOND : 0;
}

/*
 * A time that the clocks repeat or skip gets the offset from before the change. What mktime()
 * makes of one depends on the calls before it.
 */
static usec local_offset(usec written)
{
	tzset();
	usec before = offset_at(written - DAY), after = offset_at(written + DAY);

	return offset_at(written - before) != before && offset_at(written - after) == after
		       ? after
		       : before;
}

bool parse_moment(const char *text, usec *moment)
{
	AUTO_FREE char *trimmed = text_trim(text);
	usec midnight, time = 0, offset;

	text = trimmed;
	if (json_is_number(text))
		return parse_epoch(text, moment);
	if (!take_date(&text, &midnight) ||
	    (*text && !(take(&text, "Tt ") && take_time(&text, 60, &time))))
		return false;
	text += strspn(text, " ");
	if (!*text)
		offset = local_offset(midnight + time);
	else if (!take_offset(&text, &offset))
		return false;
	*moment = midnight + time - offset;
	return !*text;
}

bool parse_time_of_day(const char *text, usec *time)
{
	return take_time(&text, 59, time) && !*text;
}
