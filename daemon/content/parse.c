#include "content/parse.h"

#include <string.h>

#include "base/duration.h"
#include "base/fields.h"
#include "base/text.h"
#include "content/decimal.h"
#include "content/kinds.h"
#include "content/payload.h"

enum {
	DECIMALS_MAX = 20,
	SCROLL_STEP_MS = 300
};

static const struct duration_rule some_time = {MILLISECOND, DURATION_MAX, false};

/* What content is without any key but the one that says what it shows. */
static struct content default_content(enum content_use use, const struct board *board)
{
	bool notification = use == USE_NOTIFICATION;

	return (struct content){
		.kind = CONTENT_NO_VALUE,
		.number = {.decimals = -1, .unit = "", .overflow = OVERFLOW_SCROLL},
		.align = -1,
		.scroll_step = (board->scroll_step_ms ? board->scroll_step_ms : SCROLL_STEP_MS) *
			       MILLISECOND,
		.priority = notification ? 50 : 0,
		.duration = 5 * SECOND,
		.ttl = notification ? 5 * MINUTE : NEVER,
		.stale_after = NEVER,
	};
}

static const char *read_short_text(struct fields *fields, const char *key, size_t most)
{
	const char *text = fields_text(fields, key, NULL);

	if (text && (text_length(text) > most || strlen(text) > 4 * most))
		refuse_value(fields->error, fields_get(fields, key),
			     "%s is longer than %zu characters", key, most);
	return text;
}

static void read_number_style(struct content *content, struct fields *fields)
{
	static const char *const keys[] = {"decimals", "unit", "scale",
					   "offset",   "pad",  "overflow"};
	static const char *const overflows[OVERFLOW_COUNT + 1] = {[OVERFLOW_SCROLL] = "scroll",
								  [OVERFLOW_MARK] = "mark",
								  [OVERFLOW_COMPACT] = "compact"};
	struct number_style *style = &content->number;

	for (size_t i = 0; i < COUNT(keys); i++) {
		const cJSON *node = fields_get(fields, keys[i]);

		if (node && content->kind != CONTENT_NUMBER && content->kind != CONTENT_NO_VALUE)
			refuse_key(fields->error, node, "%s goes only with number", keys[i]);
		if (node && following_is_bound(content->following))
			following_take_number_key(content->following, node, fields->error);
	}
	style->decimals = fields_integer(fields, "decimals", 0, DECIMALS_MAX, style->decimals);
	const char *unit = read_short_text(fields, "unit", UNIT_MAX);
	style->unit = unit ? unit : style->unit;
	style->scale = read_numeral(fields_get(fields, "scale"), fields->error);
	style->offset = read_numeral(fields_get(fields, "offset"), fields->error);
	style->pad = fields_boolean(fields, "pad", false);
	style->overflow = fields_choice(fields, "overflow", overflows, style->overflow);
}

static void read_id(struct content *content, struct fields *fields)
{
	content->id = fields_text(fields, "id", NULL);
	if (content->id &&
	    (!*content->id || strlen(content->id) > ID_MAX || strchr(content->id, '/')))
		refuse_value(fields->error, fields_get(fields, "id"),
			     "id must be 1 to %d bytes of text without a slash", ID_MAX);
}

static void read_page_keys(struct content *content, struct fields *fields, enum content_use use)
{
	static const char *const aligns[ALIGN_COUNT + 1] = {
		[ALIGN_LEFT] = "left", [ALIGN_CENTER] = "center", [ALIGN_RIGHT] = "right"};
	static const struct duration_rule step = {10 * MILLISECOND, MINUTE, true};
	static const struct duration_rule turn = {10 * MILLISECOND, DURATION_MAX, false};
	struct error *error = fields->error;

	content->label = read_short_text(fields, "label", LABEL_MAX);
	content->icon = icon_read(fields_get(fields, "icon"), error);
	content->align = fields_choice(fields, "align", aligns, content->align);
	content->blink = fields_boolean(fields, "blink", false);
	content->scroll_step =
		read_duration(fields_get(fields, "scroll_step"), step, content->scroll_step, error);
	content->priority = fields_integer(fields, "priority", 0, 100, content->priority);
	content->duration =
		read_duration(fields_get(fields, "duration"), turn, content->duration, error);
	content->ttl = read_duration(fields_get(fields, "ttl"), some_time, content->ttl, error);
	content->stale_after = read_duration(fields_get(fields, "stale_after"), some_time,
					     content->stale_after, error);
	if (use == USE_NOTIFICATION)
		read_id(content, fields);
}

/* Leaves the source for the caller to attach. */
static bool read_source(struct content *content, const cJSON *source, enum content_use use,
			const struct settings *settings, struct error *error)
{
	struct fields fields = fields_open(source, "a page", error);
	bool may_follow = use == USE_CONFIGURED || use == USE_FOLLOWING_PAGE;

	*content = default_content(use, settings->board);
	if (may_follow)
		content->following = following_read(&fields);
	else if (following_key(source))
		refuse_key(error, following_key(source),
			   "%s is only for a page in the configuration file or from REST",
			   following_key(source)->string);
	const cJSON *node = kind_find(content, &fields);
	read_number_style(content, &fields);
	read_page_keys(content, &fields, use);

	if (fields_close(&fields) && !node)
		refuse_key(
			error, source,
			"one of %stext, number, clock, countdown, stopwatch, bar, segments or bitmap is needed",
			may_follow ? "topic, " : "");
	if (!error->kind)
		kind_read(content, node, settings, error);
	if (error->kind)
		content_free(content);
	return !error->kind;
}

/* Takes the source, which may be NULL after a failure. */
static bool adopt_source(struct content *content, cJSON *source, enum content_use use,
			 const struct settings *settings, struct error *error)
{
	if (source && read_source(content, source, use, settings, error)) {
		content->source = source;
		content->printed = content->following ? cJSON_PrintUnformatted(source) : NULL;
		return true;
	}
	cJSON_Delete(source);
	return false;
}

bool content_check(const cJSON *source, const struct settings *settings, struct error *error)
{
	struct content content;

	if (!read_source(&content, source, USE_CONFIGURED, settings, error))
		return false;
	content_free(&content);
	return true;
}

bool content_from_configuration(struct content *content, const cJSON *source,
				const struct settings *settings, struct error *error)
{
	return adopt_source(content, cJSON_Duplicate(source, true), USE_CONFIGURED, settings,
			    error);
}

static void set_source(struct content *content, const char *key, cJSON *value)
{
	content->source = cJSON_CreateObject();
	cJSON_AddItemToObjectCS(content->source, key, value);
}

/* Most payloads are plain. They have no keys to read. */
static bool read_plain(struct content *content, const char *plain, struct error *error)
{
	char numeral[NUMERAL_SIZE];
	enum numeral result = numeral_read(plain, numeral);

	if (result == NUMERAL_OK) {
		content->kind = CONTENT_NUMBER;
		content->text = decimal_compute(numeral, NULL, NULL);
		/* An exponent is not shown as typed: 1e3 reads as 1E3, or as 1 3. */
		if (strchr(numeral, 'e'))
			set_source(
				content, "number",
				cJSON_CreateRaw(json_is_number(numeral) ? numeral : content->text));
		else
			content->typed = xstrdup(numeral);
	} else if (result == NUMERAL_AMBIGUOUS) {
		return check_numeral(result, NULL, plain, error);
	} else if (is_no_value_word(plain)) {
		set_source(content, "number", cJSON_CreateNull());
	} else if (check_length(NULL, plain, error)) {
		content->kind = CONTENT_TEXT;
		content->text = xstrdup(plain);
		set_source(content, "text", cJSON_CreateString(plain));
	}
	return content->source || content->typed;
}

bool content_from_payload(struct content *content, const char *payload, enum content_use use,
			  const struct settings *settings, struct error *error)
{
	if (payload_is_empty(payload))
		return refuse(error, ERROR_MALFORMED, "the payload is empty");
	if (payload_is_json(payload))
		return adopt_source(content, json_parse(payload, JSON_STRICT, error), use, settings,
				    error);

	AUTO_FREE char *plain = payload_plain(payload);
	*content = default_content(use, settings->board);
	return read_plain(content, plain, error);
}
