#include "content/layout.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/text.h"
#include "content/decimal.h"
#include "content/digits.h"
#include "content/font.h"
#include "content/matrix.h"

static const struct medium *medium_of(const struct settings *settings)
{
	return settings->geometry.rows ? &matrix_medium : &digits_medium;
}

/* Empties the strip but keeps its manner, so that a number can be tried again. */
static void restart(struct strip *strip)
{
	struct strip manner = {.align = strip->align, .restless = strip->restless};

	strip_clear(strip);
	*strip = manner;
}

/* Returns whether it fits. */
static bool set_text(struct strip *strip, const struct settings *settings, const char *text,
		     bool figures)
{
	restart(strip);
	strip->text = xstrdup(text);
	medium_of(settings)->typeset(strip, settings, text, figures);
	return strip_fits(strip, settings);
}

/* The digits without their minus would be another number. */
static void guard_sign(struct strip *strip, const struct settings *settings)
{
	if (!strip->text || !digits_lose_sign(settings, strip->text))
		return;
	strip->count = 0;
	strip_warn(strip, "a negative number shows as the no-value mark");
	medium_of(settings)->mark(strip, settings, MARK_NO_VALUE);
}

void layout_text(struct strip *strip, const struct settings *settings, const char *text)
{
	strip_clear(strip);
	set_text(strip, settings, text, false);
	guard_sign(strip, settings);
}

void layout_mark(struct strip *strip, const struct settings *settings, enum mark mark)
{
	static const uint32_t signs[] = {
		[MARK_NO_VALUE] = '-', [MARK_TOO_HIGH] = OVERLINE, [MARK_TOO_LOW] = '_'};
	int count = settings->geometry.rows ? 2 : MIN(settings_width(settings), TEXT_MAX);

	strip_clear(strip);
	strip->align = ALIGN_CENTER;
	strip->text = xmalloc(2 * count + 1);
	for (char *to = strip->text; count > 0; count--)
		to = text_put(to, signs[mark]);
	medium_of(settings)->mark(strip, settings, mark);
}

/* Returns whether it fits. */
static bool set_figure(struct strip *strip, const struct settings *settings, const char *figure,
		       size_t zeros, const char *unit)
{
	char text[TEXT_MAX * 4 + 1], *to = text;

	if (strlen(figure) + zeros + text_length(unit) > TEXT_MAX) {
		restart(strip);
		return false;
	}
	if (*figure == '-')
		*to++ = *figure++;
	memset(to, '0', zeros);
	stpcpy(stpcpy(to + zeros, figure), unit);
	return set_text(strip, settings, text, true);
}

static bool fit_number(struct strip *strip, const struct settings *settings,
		       const struct content *content, int places, const char *unit)
{
	for (places = MIN(places, settings_width(settings)); places >= 0; places--) {
		AUTO_FREE char *figure = decimal_round(content->text, places);
		size_t zeros = 0;

		if (!set_figure(strip, settings, figure, 0, unit))
			continue;
		if (content->number.pad) {
			while (set_figure(strip, settings, figure, zeros + 1, unit))
				zeros++;
			set_figure(strip, settings, figure, zeros, unit);
		}
		return true;
	}
	return false;
}

static void set_number(struct strip *strip, const struct settings *settings,
		       const struct content *content)
{
	const struct number_style *style = &content->number;
	int places = style->decimals < 0 ? decimal_places(content->text) : style->decimals;
	/* On seven segments 12s would read as 125. */
	bool apart = *style->unit && !settings->geometry.rows &&
		     digits_continue_number(settings, style->unit);
	AUTO_FREE char *spaced = apart ? xformat(" %s", style->unit) : NULL;
	const char *unit = apart ? spaced : style->unit;

	if ((content->typed && set_figure(strip, settings, content->typed, 0, "")) ||
	    fit_number(strip, settings, content, places, unit))
		return;

	AUTO_FREE char *whole = decimal_round(content->text, places);
	set_figure(strip, settings, whole, 0, unit);
	if (style->overflow != OVERFLOW_SCROLL || !strip->text)
		layout_mark(strip, settings, whole[0] == '-' ? MARK_TOO_LOW : MARK_TOO_HIGH);
}

static void format_clock(char text[TEXT_MAX + 1], const char *format, const struct tm *time)
{
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
	if (strftime(text, TEXT_MAX + 1, format, time) == 0)
		text[0] = 0;
#pragma GCC diagnostic pop
	text_make_printable(text);
}

static usec set_clock(struct strip *strip, const struct settings *settings, const char *format,
		      usec wall)
{
	time_t seconds = (time_t)(wall / SECOND);
	char text[TEXT_MAX + 1], other[TEXT_MAX + 1];
	struct tm local;

	localtime_r(&seconds, &local);
	format_clock(text, format, &local);
	local.tm_sec ^= 1;
	format_clock(other, format, &local);

	/* A clock without seconds lets the daemon sleep through the minute. */
	usec tick = strcmp(text, other) == 0 ? MINUTE : SECOND;
	strip->restless |= tick == SECOND;
	set_text(strip, settings, text, true);
	if (!*text)
		strip_warn(strip, "the clock's format gives no text, or too much");
	return tick - wall % tick;
}

/* Shows a span rounded up or down, and returns the unit that it was rounded to. */
static usec set_span(struct strip *strip, const struct settings *settings, usec span, bool up)
{
	usec unit = (span + (up ? SECOND - 1 : 0)) < 100 * MINUTE ? SECOND : MINUTE;
	long long count = (span + (up ? unit - 1 : 0)) / unit;
	char text[32];

	snprintf(text, sizeof(text), unit == SECOND ? "%02lld:%02lld" : "%lldh%02lld", count / 60,
		 count % 60);
	set_text(strip, settings, text, true);
	return unit;
}

usec countdown_left(const struct content *content, usec age, usec wall)
{
	return content->time - (content->is_moment ? wall : age);
}

static usec set_countdown(struct strip *strip, const struct settings *settings, usec left)
{
	usec unit = set_span(strip, settings, MAX(left, 0), true);

	if (left <= 0)
		return NEVER;
	/* 1h40 gives way to 99:59 between two minutes. */
	return MIN((left - 1) % unit + 1, unit == MINUTE ? left - (100 * MINUTE - SECOND) : NEVER);
}

static void set_bar(struct strip *strip, const struct settings *settings, const char *value)
{
	AUTO_FREE char *percent = decimal_round(value, 0);

	strip->text = xformat("%s%%", percent);
	medium_of(settings)->bar(strip, settings, strtod(value, NULL) / 100);
}

static enum align align_of(const struct content *content)
{
	if (content->align >= 0)
		return (enum align)content->align;
	enum content_kind kind = content->kind;
	bool figures = kind == CONTENT_NUMBER || kind == CONTENT_CLOCK ||
		       kind == CONTENT_COUNTDOWN || kind == CONTENT_STOPWATCH ||
		       kind == CONTENT_DURATION || kind == CONTENT_TIME;
	return figures ? ALIGN_RIGHT : ALIGN_LEFT;
}

static usec set_content(struct strip *strip, const struct settings *settings,
			const struct content *content, usec age, usec wall)
{
	switch (content->kind) {
	case CONTENT_TEXT:
		set_text(strip, settings, content->text, false);
		break;
	case CONTENT_NUMBER:
		set_number(strip, settings, content);
		break;
	case CONTENT_CLOCK:
		return set_clock(strip, settings, content->text, wall);
	case CONTENT_COUNTDOWN:
		return set_countdown(strip, settings, countdown_left(content, age, wall));
	case CONTENT_STOPWATCH: {
		usec unit = set_span(strip, settings, content->time + age, false);
		return unit - (content->time + age) % unit;
	}
	case CONTENT_DURATION:
		set_span(strip, settings, content->time, false);
		break;
	case CONTENT_TIME:
		set_clock(strip, settings, content->text, content->time);
		break;
	case CONTENT_BAR:
		set_bar(strip, settings, content->text);
		break;
	case CONTENT_SEGMENTS:
	case CONTENT_BITMAP:
		for (int i = 0; i < content->cell_count; i++)
			strip_push(strip, content->cells[i]);
		break;
	case CONTENT_NO_VALUE:
		layout_mark(strip, settings, MARK_NO_VALUE);
		break;
	}
	return NEVER;
}

usec layout_content(struct strip *strip, const struct settings *settings,
		    const struct content *content, usec age, usec wall)
{
	strip_clear(strip);
	strip->align = align_of(content);
	strip->restless = content->blink;

	usec holds = set_content(strip, settings, content, age, wall);
	guard_sign(strip, settings);
	return holds;
}

void layout_name(struct strip *strip, const struct settings *settings, const char *name)
{
	layout_text(strip, settings, name);
	/* Without a glyph to stand in for letters, the name would be blank. */
	if (strip->warning && digits_cell(settings, font_segments('_')) < 0)
		layout_text(strip, settings, "8.8.8.8.");
}

void layout_test_pattern(struct strip *strip, const struct settings *settings)
{
	/* An F, then an arrow that points up. */
	static const uint8_t columns[] = {0xFF, 0x09, 0x09, 0x09, 0x01, 0x01, 0x00, 0x00,
					  0x00, 0x08, 0x0C, 0xFE, 0xFF, 0xFE, 0x0C, 0x08};
	int width = settings_width(settings), rows = settings->geometry.rows;

	if (rows) {
		strip_clear(strip);
		for (int i = 0; i < width && i < (int)COUNT(columns); i++)
			strip_push(strip, columns[i] & UINT32_MAX >> (32 - rows));
		return;
	}
	AUTO_FREE char *text = xcalloc(width + 2, 1);
	stpcpy(text, "1.");
	for (int i = 2; i <= MIN(width, TEXT_MAX - 1); i++)
		text[i] = (char)('0' + i % 10);
	layout_text(strip, settings, text);
}

void layout_draw(const struct strip *strip, const struct settings *settings, int64_t step,
		 int module, struct picture *picture)
{
	memset(picture, 0, sizeof(*picture));
	medium_of(settings)->draw(
		strip, settings,
		strip_position(strip, settings, step) - module * settings->geometry.width, picture);
}
