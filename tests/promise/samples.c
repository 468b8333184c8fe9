#include "samples.h"

#include <stdio.h>
#include <string.h>

#define NOTIFICATION_TTL (300000 * MS)

enum {
	DIGITS_MAX = 15
};

static int64_t draw_digits(int count)
{
	/* Nines carry, fives are halves, and zeros get lost. */
	const char *set = one_in(2) ? "0123456789" : one_in(2) ? "9995" : "0015";
	int64_t digits = 0;

	while (count-- > 0)
		digits = 10 * digits + set[dice((int)strlen(set))] - '0';
	return digits;
}

struct amount sample_amount(int room)
{
	int count = 1 + dice(room + 4 < DIGITS_MAX ? room + 4 : DIGITS_MAX);
	struct amount amount = {draw_digits(count)};

	amount.digits *= one_in(4) ? -1 : 1;
	amount.places = one_in(3) ? 0 : dice(6);
	return amount;
}

struct amount sample_near_limit(int room)
{
	int64_t limit = 1;

	for (int i = 0; i < room && i < DIGITS_MAX - 2; i++)
		limit *= 10;
	if (one_in(3))
		return (struct amount){10 * limit + dice(20) - 10, 1};
	return (struct amount){limit + dice(20) - 8};
}

const char *sample_text(void)
{
	static const char *const texts[] = {
		"OPEn",		"SOS",	   "door is open now",
		"12s",		"1,234 W", "1`234",
		"21.5 C",	"21,5*",   "-5 C",
		"12:34",	"9:05",	   "12:34:56",
		"7x12",		"3 4",	   "CO2 812",
		"gate 17 open", "v1.2.3",  "5.S",
		"up 123456789", "4 -2",	   "10:5",
	};

	return ANY(texts);
}

static void draw_number_keys(struct style *style)
{
	static const char *const units[] = {"*",     "*C", "s",	  "g", "m3",
					    "1/min", "W",  "kWh", "%", "l"};
	static const struct amount scales[] = {{1, 3}, {1, 1}, {18, 1}, {25}, {-1}};
	static const struct amount offsets[] = {{32}, {-27315, 2}, {5, 1}};
	struct truth *truth = &style->truth;
	char figure[48];

	if (one_in(2))
		APPEND(style->keys, ", 'decimals': %d", truth->decimals = dice(4));
	if (one_in(2))
		APPEND(style->keys, ", 'unit': '%s'", truth->unit = ANY(units));
	if (one_in(5)) {
		style->scale = ANY(scales);
		amount_print(figure, style->scale, style->scale.places);
		APPEND(style->keys, ", 'scale': %s", figure);
	}
	if (one_in(8)) {
		style->offset = ANY(offsets);
		amount_print(figure, style->offset, style->offset.places);
		APPEND(style->keys, ", 'offset': %s", figure);
	}
	truth->padded = one_in(10);
	if (truth->padded)
		APPEND(style->keys, ", 'pad': true");
	truth->compact = one_in(6);
	if (truth->compact)
		APPEND(style->keys, ", 'overflow': 'compact'");
	else if (one_in(10))
		APPEND(style->keys, ", 'overflow': 'mark'");
}

void style_draw(struct style *style, bool for_number)
{
	static const int steps_ms[] = {10, 20, 20, 50, 50, 100, 300};
	static const char *const labels[] = {"In", "T1", "2", "SO", "CO2", "No.", "room 12", "A-"};
	static const char *const icons[] = {"thermometer", "bolt", "door", "rain", "sun"};
	static const char *const aligns[] = {"left", "center", "right"};

	*style = (struct style){.truth.decimals = -1, .scale = {1}};
	if (for_number)
		draw_number_keys(style);
	if (one_in(5))
		APPEND(style->keys, ", 'label': '%s'", style->truth.label = ANY(labels));
	style->truth.has_icon = one_in(6);
	if (style->truth.has_icon)
		APPEND(style->keys, ", 'icon': '%s'", ANY(icons));
	if (!one_in(6))
		APPEND(style->keys, ", 'scroll_step': '%dms'", ANY(steps_ms));
	if (one_in(2))
		APPEND(style->keys, ", 'duration': '%dms'", 200 + dice(3000));
	style->truth.blinks = one_in(8);
	if (style->truth.blinks)
		APPEND(style->keys, ", 'blink': true");
	if (one_in(8))
		APPEND(style->keys, ", 'align': '%s'", ANY(aligns));
	if (one_in(8))
		APPEND(style->keys, ", 'priority': %d", 25 * dice(4));
}

void style_add_lifetime(struct style *style)
{
	style->ttl = one_in(4) ? (500 + dice(9000)) * MS : 0;
	style->stale_after = one_in(3) ? (300 + dice(9000)) * MS : 0;
	if (style->ttl)
		APPEND(style->keys, ", 'ttl': '%dms'", (int)(style->ttl / MS));
	if (style->stale_after)
		APPEND(style->keys, ", 'stale_after': '%dms'", (int)(style->stale_after / MS));
}

static struct truth style_apply(const struct style *style, enum truth_kind kind, micros at)
{
	struct truth truth = style->truth;

	truth.kind = kind;
	truth.has_ttl = style->ttl;
	truth.goes_stale = style->stale_after && (!style->ttl || style->stale_after < style->ttl);
	truth.until = truth.goes_stale ? at + style->stale_after
		      : style->ttl     ? at + style->ttl
				       : FOREVER;
	return truth;
}

struct truth style_number(const struct style *style, struct amount amount, micros at)
{
	struct truth truth = style_apply(style, TRUTH_NUMBER, at);

	truth.amount = amount_convert(amount, style->scale, style->offset);
	return truth;
}

struct truth style_text(const struct style *style, const char *text, micros at)
{
	struct truth truth = style_apply(style, TRUTH_TEXT, at);

	snprintf(truth.text, sizeof(truth.text), "%s", text);
	for (char *at_quote; (at_quote = strchr(truth.text, '`'));)
		*at_quote = '\'';
	return truth;
}

void sample_number(struct sample *sample, const struct style *style, struct amount amount)
{
	char figure[48];

	amount_print(figure, amount, amount.places);
	snprintf(sample->payload, sizeof(sample->payload),
		 one_in(2) ? "{'number': %s%s}" : "{'number': '%s'%s}", figure, style->keys);
	sample->truth = style_number(style, amount, story.now);
}

static const struct style plain = {.truth.decimals = -1, .scale = {1}};

void sample_plain_number(struct sample *sample, struct amount amount)
{
	amount_print(sample->payload, amount, amount.places);
	sample->truth = style_number(&plain, amount, story.now);
}

static void sample_countdown(struct sample *sample, const struct style *style)
{
	static const int starts[] = {1, 58, 598, 5998, 7190};
	int seconds = ANY(starts);

	seconds += dice(8);
	snprintf(sample->payload, sizeof(sample->payload), "{'countdown': %d%s}", seconds,
		 style->keys);
	sample->truth = style_apply(style, TRUTH_COUNTDOWN, story.now);
	sample->truth.zero_at = story.now + seconds * (1000 * MS);
}

static void sample_running_time(struct sample *sample, const struct style *style)
{
	int seconds = dice(600);
	bool is_clock = one_in(2);

	if (is_clock)
		snprintf(sample->payload, sizeof(sample->payload), "{'clock': '%%T'%s}",
			 style->keys);
	else
		snprintf(sample->payload, sizeof(sample->payload), "{'stopwatch': %d%s}", seconds,
			 style->keys);
	sample->truth = style_apply(style, is_clock ? TRUTH_CLOCK : TRUTH_STOPWATCH, story.now);
	sample->truth.zero_at = is_clock ? 0 : story.now - seconds * (1000 * MS);
}

static void sample_bar(struct sample *sample, const struct style *style)
{
	int percent = one_in(3) ? 100 : dice(101);

	snprintf(sample->payload, sizeof(sample->payload), "{'bar': %d%s}", percent, style->keys);
	sample->truth = style_apply(style, TRUTH_BAR, story.now);
	sample->truth.amount.digits = percent;
}

void sample_any(struct sample *sample, int room, bool is_notification)
{
	const char *text = sample_text();
	int kind = dice(22);
	struct style style;

	style_draw(&style, kind < 10);
	if (!is_notification)
		style_add_lifetime(&style);
	if (kind < 10) {
		sample_number(sample, &style, sample_amount(room));
	} else if (kind < 13) {
		sample_plain_number(sample, sample_amount(room));
	} else if (kind < 14) {
		snprintf(sample->payload, sizeof(sample->payload), "%s", text);
		sample->truth = style_text(&plain, text, story.now);
	} else if (kind < 17) {
		snprintf(sample->payload, sizeof(sample->payload), "{'text': '%s'%s}", text,
			 style.keys);
		sample->truth = style_text(&style, text, story.now);
	} else if (kind < 19) {
		sample_countdown(sample, &style);
	} else if (kind < 21) {
		sample_running_time(sample, &style);
	} else {
		sample_bar(sample, &style);
	}
	if (is_notification)
		sample->truth.until = story.now + NOTIFICATION_TTL;
}

const char *unquote(const char *text)
{
	static char result[8192];
	char *to = result;

	for (; *text; text++) {
		if (*text == '*')
			to = stpcpy(to, "°");
		else
			*to++ = (char)(*text == '\'' ? '"' : *text == '`' ? '\'' : *text);
	}
	*to = 0;
	return result;
}
