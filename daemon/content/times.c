#include "content/times.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/text.h"

/* From here on a span has no seconds. */
#define LONG_SPAN (100 * MINUTE)

static void format_clock(char text[TEXT_MAX + 1], const char *format, const struct tm *time)
{
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
	if (strftime(text, TEXT_MAX + 1, format, time) == 0)
		text[0] = 0;
#pragma GCC diagnostic pop
	text_make_printable(text);
}

usec times_set_clock(struct draft *draft, const char *format, usec wall, bool ticks)
{
	time_t seconds = (time_t)(wall / SECOND);
	char text[TEXT_MAX + 1], other[TEXT_MAX + 1];
	struct tm local = {0};

	localtime_r(&seconds, &local);
	format_clock(text, format, &local);
	local.tm_sec ^= 1;
	format_clock(other, format, &local);

	/* A clock without seconds lets the daemon sleep through the minute. */
	usec tick = strcmp(text, other) == 0 ? MINUTE : SECOND;
	draft->strip->restless |= ticks && tick == SECOND;
	draft_set_text(draft, text, STYLE_TIME);
	if (!*text)
		strip_warn(draft->strip, "the clock's format gives no text, or too much");
	return ticks ? tick - wall % tick : NEVER;
}

/* A way to write a span: a count of its major unit, its sign, and two digits of the minor one. */
struct form {
	usec major, minor; /* the same, where the minor one is shed */
	const char *sign;
	usec below; /* it serves for what is rounded to less than this */
};

static const struct form short_form = {MINUTE, SECOND, ":", LONG_SPAN};
/* The first that fits is taken. */
static const struct form long_forms[] = {
	{HOUR, MINUTE, "h", NEVER},
	{HOUR, HOUR, "h", 100 * HOUR},
	{DAY, HOUR, "d", NEVER},
	{DAY, DAY, "d", NEVER},
};
/* Without an h, 1:40 could not be told from 100 seconds. */
static const struct form minutes_form = {MINUTE, MINUTE, "", NEVER};

/* Returns whether the form serves, and fits. */
static bool set_form(struct draft *draft, const struct form *form, usec span, bool up)
{
	usec rounded = (span + (up ? form->minor - 1 : 0)) / form->minor * form->minor;
	char text[48];

	if (rounded >= form->below)
		return false;
	snprintf(text, sizeof(text), "%0*lld%s", form == &short_form ? 2 : 1,
		 (long long)(rounded / form->major), form->sign);
	if (form->minor != form->major)
		text_append(text, sizeof(text), "%02d", (int)(rounded % form->major / form->minor));
	return draft_set_text(draft, text, STYLE_TIME);
}

static bool can_draw(const struct draft *draft, const struct form *form)
{
	return spelling_letter(*form->sign, draft->medium->has_glyph, draft->settings);
}

/* Returns the unit at whose multiples the text may change. */
static usec set_span(struct draft *draft, usec span, bool up)
{
	if (span + (up ? SECOND - 1 : 0) < LONG_SPAN) {
		set_form(draft, &short_form, span, up);
		return SECOND;
	}
	if (!can_draw(draft, long_forms)) {
		set_form(draft, &minutes_form, span, up);
		return MINUTE;
	}
	for (size_t i = 0; i < COUNT(long_forms); i++) {
		const struct form *form = &long_forms[i];

		/* Neither 0d nor 1d is a way to write eleven hours. */
		if (span >= form->major && can_draw(draft, form) && set_form(draft, form, span, up))
			return MINUTE;
	}
	set_form(draft, long_forms, span, up);
	return MINUTE;
}

usec times_set_elapsed(struct draft *draft, usec span)
{
	usec unit = set_span(draft, span, false);

	return unit - span % unit;
}

usec times_set_left(struct draft *draft, usec left)
{
	usec unit = set_span(draft, MAX(left, 0), true);

	if (left <= 0)
		return NEVER;
	/* 1h40 gives way to 99:59 between two minutes. */
	return MIN((left - 1) % unit + 1, unit == MINUTE ? left - (LONG_SPAN - SECOND) : NEVER);
}
