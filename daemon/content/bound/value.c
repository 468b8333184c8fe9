#include "content/bound/value.h"

#include <string.h>

#include "base/duration.h"
#include "base/text.h"
#include "content/bound/quantity.h"
#include "content/decimal.h"
#include "content/kinds.h"
#include "content/payload.h"

static bool takes_units(const struct following *following)
{
	return following->as == AS_NUMBER || following->as == AS_BAR ||
	       (following->as == AS_IT_READS && following->has_number_keys);
}

static const char *through_map(const struct following *following, const char *value)
{
	const cJSON *entry = match_table_find(&following->map_table, value);

	if (!entry && following->map && takes_units(following)) {
		AUTO_FREE char *figure = quantity_figure(value);

		entry = match_table_find(&following->map_table, figure);
	}
	return json_text(entry);
}

static bool is_missing(const struct following *following, const char *value)
{
	if (following->as == AS_TEXT)
		return !*value || strcmp(value, "null") == 0;
	if (following->as == AS_IT_READS && !following->has_number_keys)
		return !*value || is_no_value_word(value);
	return quantity_is_missing(value);
}

static bool is_number(const char *value)
{
	char numeral[NUMERAL_SIZE];

	return numeral_read(value, numeral) != NUMERAL_NOT;
}

static bool reads_as_number(const struct following *following, const char *value)
{
	AUTO_FREE char *figure = takes_units(following) ? quantity_figure(value) : NULL;

	return is_number(figure ? figure : value);
}

/* NULL if it refuses. The caller frees. */
static char *compute(const struct content *content, const char *value, char **unit,
		     struct error *error)
{
	char numeral[NUMERAL_SIZE];

	return quantity_read(value, numeral, unit, error)
		       ? decimal_compute(numeral, content->number.scale, content->number.offset)
		       : NULL;
}

static bool set_text(struct content *content, const char *text, struct error *error)
{
	content->kind = CONTENT_TEXT;
	content->text = xstrdup(text);
	return check_length(NULL, text, error);
}

static bool set_number(struct content *content, const char *value, char **unit, struct error *error)
{
	content->kind = CONTENT_NUMBER;
	content->text = compute(content, value, unit, error);
	return content->text;
}

static bool set_bar(struct content *content, const char *value, char **unit, struct error *error)
{
	if (!set_number(content, value, unit, error))
		return false;
	content->kind = CONTENT_BAR;
	return is_percentage(content->text) ||
	       refuse(error, ERROR_INVALID,
		      "a bar takes 0 to 100, not %.40s; scale and offset can bring it there",
		      content->text);
}

/* Only a bare number is scaled: any other form names its own units. */
static bool set_time(struct content *content, enum content_kind kind, const char *value,
		     char **unit, struct error *error)
{
	AUTO_FREE char *text =
		is_number(value) ? compute(content, value, unit, error) : xstrdup(value);

	content->kind = kind;
	if (kind == CONTENT_TIME)
		content->text = xstrdup(content->following->format);
	if (!text)
		return false;
	content->is_moment = kind == CONTENT_TIME || !parse_duration(text, &content->time);
	if (!content->is_moment)
		return true;
	/* Devices write "never" as the first day of the year 1 or 1970. */
	if (kind != CONTENT_DURATION && parse_moment(text, &content->time))
		return content->time >= DAY ||
		       refuse(error, ERROR_INVALID, "\"%.40s\" stands for no time", value);
	return refuse(error, ERROR_INVALID, "\"%.40s\" is not %s%s%s", value,
		      kind == CONTENT_TIME ? "" : "a duration such as 90, 1:05:00 or PT5M",
		      kind == CONTENT_COUNTDOWN ? ", nor " : "",
		      kind == CONTENT_DURATION ? "" : "a moment such as 2030-01-31T18:00:00+01:00");
}

static bool set_by_kind(struct content *content, const char *value, char **unit,
			struct error *error)
{
	const struct following *following = content->following;
	const char *mapped = through_map(following, value);

	if (mapped)
		return set_text(content, mapped, error);
	if (is_missing(following, value))
		return refuse(error, ERROR_INVALID, "the value is %.40s", *value ? value : "empty");
	switch (following->as) {
	case AS_IT_READS:
		return reads_as_number(following, value) ? set_number(content, value, unit, error)
							 : set_text(content, value, error);
	case AS_NUMBER:
		return set_number(content, value, unit, error);
	case AS_TEXT:
		return set_text(content, value, error);
	case AS_BAR:
		return set_bar(content, value, unit, error);
	case AS_DURATION:
		return set_time(content, CONTENT_DURATION, value, unit, error);
	case AS_COUNTDOWN:
		return set_time(content, CONTENT_COUNTDOWN, value, unit, error);
	case AS_TIME:
		break;
	}
	return set_time(content, CONTENT_TIME, value, unit, error);
}

static void clear(struct content *content)
{
	free(content->text);
	content->text = NULL;
	content->kind = CONTENT_NO_VALUE;
	content->is_moment = false;
}

bool value_set(struct content *content, const char *value, char **unit, struct error *error)
{
	clear(content);
	if (!value || set_by_kind(content, value, unit, error))
		return true;
	clear(content);
	return false;
}
