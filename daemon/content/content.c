#include "content/content.h"

#include <string.h>

#include "base/duration.h"
#include "base/fields.h"
#include "base/text.h"
#include "content/decimal.h"
#include "content/digits.h"
#include "content/matrix.h"
#include "content/numeral.h"
#include "content/payload.h"

enum {
	UNIT_MAX = 16,
	DECIMALS_MAX = 20
};

static const struct duration_rule any_time = {0, DURATION_MAX, false};
static const struct duration_rule some_time = {MILLISECOND, DURATION_MAX, false};

static bool check_length(const cJSON *node, const char *text, struct error *error)
{
	/* Accents do not count as characters, but even they must end. */
	if (text_length(text) <= TEXT_MAX && strlen(text) <= (size_t)16 * TEXT_MAX)
		return true;
	return refuse_value(error, node, "the text is longer than %d characters", TEXT_MAX);
}

static bool check_numeral(enum numeral result, const cJSON *node, const char *text,
			  struct error *error)
{
	if (result == NUMERAL_AMBIGUOUS)
		return refuse_value(
			error, node,
			"\"%.40s\" is ambiguous: write a point before decimals, and nothing between thousands",
			text);
	if (result == NUMERAL_OUT_OF_RANGE)
		return refuse_value(error, node, "the number \"%.40s\" is out of range", text);
	return result == NUMERAL_OK ||
	       refuse_value(error, node, "%s must be a number, not \"%.40s\"", key_of(node), text);
}

/* The caller frees. */
static char *read_numeral(const cJSON *node, struct error *error)
{
	const char *text = read_text(node, NULL, error);
	char numeral[NUMERAL_SIZE];

	if (!text || !check_numeral(numeral_read(text, numeral), node, text, error))
		return NULL;
	return xstrdup(numeral);
}

/* One kind of content being read. */
struct reading {
	struct content *content;
	const cJSON *node;
	const struct face *face;
	struct error *error;
};

static void read_plain_text(const struct reading *in)
{
	in->content->text = xstrdup(read_text(in->node, "", in->error));
	check_length(in->node, in->content->text, in->error);
}

static void read_number(const struct reading *in)
{
	const struct number_style *style = &in->content->number;
	AUTO_FREE char *numeral = read_numeral(in->node, in->error);

	if (numeral)
		in->content->text = decimal_compute(numeral, style->scale, style->offset);
}

static void read_clock(const struct reading *in)
{
	const char *format = read_text(in->node, "true", in->error);
	bool wanted = false;

	if (!strchr(format, '%') && !(parse_boolean(format, &wanted) && wanted))
		refuse_value(in->error, in->node,
			     "clock must be true, or a strftime format such as \"%%H:%%M\"");
	check_length(in->node, format, in->error);
	in->content->text = xstrdup(wanted ? "%H:%M" : format);
}

static void read_stopwatch(const struct reading *in)
{
	in->content->time = read_duration(in->node, any_time, 0, in->error);
}

static void read_countdown(const struct reading *in)
{
	AUTO_FREE char *text = text_trim(read_text(in->node, "", in->error));

	in->content->is_moment = strspn(text, "0123456789") == 4 && text[4] == '-';
	if (!in->content->is_moment)
		read_stopwatch(in);
	else if (!parse_moment(text, &in->content->time))
		refuse_value(
			in->error, in->node,
			"countdown must be a moment with its offset, such as 2030-01-31T18:00:00+01:00");
}

static void read_bar(const struct reading *in)
{
	read_number(in);
	const char *value = in->content->text;
	if (value && (value[0] == '-' || strtod(value, NULL) > 100))
		refuse_value(in->error, in->node, "bar must be from 0 to 100");
}

static void read_segments(const struct reading *in)
{
	struct content *content = in->content;
	int width = face_width(in->face), count = cJSON_GetArraySize(in->node);
	const cJSON *item;

	if (in->face->settings->model->rows)
		refuse_key(in->error, in->node, "a matrix has no segments; use bitmap");
	else if (!cJSON_IsArray(in->node) || count < 1 || count > width)
		refuse_value(in->error, in->node, "segments must be a list of 1 to %d bytes",
			     width);
	content->cells = xcalloc(count, sizeof(*content->cells));
	cJSON_ArrayForEach (item, in->node) {
		uint8_t byte = (uint8_t)read_item(in->node, item, 0, UINT8_MAX, in->error);
		int cell = digits_cell(in->face->settings, byte);

		if (cell < 0)
			refuse_value(in->error, item, "segments: the %s has no glyph like 0x%02X",
				     in->face->settings->model->title, byte);
		content->cells[content->cell_count++] = (uint32_t)cell;
	}
}

static void read_bitmap(const struct reading *in)
{
	struct content *content = in->content;
	int width = face_width(in->face), rows = in->face->settings->model->rows;

	if (!rows) {
		refuse_key(in->error, in->node, "bitmap needs a matrix; use segments");
		return;
	}
	content->cells = xcalloc(width, sizeof(*content->cells));
	content->cell_count = matrix_read_bitmap(in->node, width, rows, content->cells, in->error);
}

static const struct {
	const char *key;
	void (*read)(const struct reading *in);
} kinds[] = {
	[CONTENT_TEXT] = {"text", read_plain_text},
	[CONTENT_NUMBER] = {"number", read_number},
	[CONTENT_CLOCK] = {"clock", read_clock},
	[CONTENT_COUNTDOWN] = {"countdown", read_countdown},
	[CONTENT_STOPWATCH] = {"stopwatch", read_stopwatch},
	[CONTENT_BAR] = {"bar", read_bar},
	[CONTENT_SEGMENTS] = {"segments", read_segments},
	[CONTENT_BITMAP] = {"bitmap", read_bitmap},
};

/* Sets the kind, and returns the node that holds it. */
static const cJSON *find_kind(struct content *content, struct fields *fields)
{
	const cJSON *found = content->binding.topic ? fields_get(fields, "topic") : NULL;

	for (size_t kind = 0; kind < COUNT(kinds); kind++) {
		const cJSON *node = fields_get(fields, kinds[kind].key);

		if (node && found)
			refuse_key(fields->error, node, "%s and %s do not go together",
				   found->string, node->string);
		if (node) {
			found = node;
			content->kind = (enum content_kind)kind;
		}
	}
	return found;
}

static void read_number_style(struct content *content, struct fields *fields)
{
	static const char *const keys[] = {"decimals", "unit", "scale",
					   "offset",   "pad",  "overflow"};
	static const char *const overflows[] = {"scroll", "mark", NULL};
	struct number_style *style = &content->number;

	for (size_t i = 0; i < COUNT(keys); i++) {
		const cJSON *node = fields_get(fields, keys[i]);

		if (node && content->kind != CONTENT_NUMBER && content->kind != CONTENT_NO_VALUE)
			refuse_key(fields->error, node, "%s goes only with number", keys[i]);
	}
	style->decimals = fields_integer(fields, "decimals", 0, DECIMALS_MAX, -1);
	style->unit = fields_text(fields, "unit", "");
	if (text_length(style->unit) > UNIT_MAX || strlen(style->unit) > (size_t)4 * UNIT_MAX)
		refuse_value(fields->error, fields_get(fields, "unit"),
			     "unit is longer than %d characters", UNIT_MAX);
	style->scale = read_numeral(fields_get(fields, "scale"), fields->error);
	style->offset = read_numeral(fields_get(fields, "offset"), fields->error);
	style->pad = fields_boolean(fields, "pad", false);
	style->marks_overflow = fields_choice(fields, "overflow", overflows, 0);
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
	static const char *const aligns[] = {"left", "center", "right", NULL};
	static const struct duration_rule step = {10 * MILLISECOND, MINUTE, true};
	static const struct duration_rule turn = {10 * MILLISECOND, DURATION_MAX, false};
	bool notification = use == USE_NOTIFICATION;
	struct error *error = fields->error;

	content->align = fields_choice(fields, "align", aligns, -1);
	content->blink = fields_boolean(fields, "blink", false);
	content->scroll_step =
		read_duration(fields_get(fields, "scroll_step"), step, 300 * MILLISECOND, error);
	content->priority = fields_integer(fields, "priority", 0, 100, notification ? 50 : 0);
	content->duration = read_duration(fields_get(fields, "duration"), turn, 5 * SECOND, error);
	content->ttl = read_duration(fields_get(fields, "ttl"), some_time,
				     notification ? 5 * MINUTE : NEVER, error);
	content->stale_after =
		read_duration(fields_get(fields, "stale_after"), some_time, NEVER, error);
	if (notification)
		read_id(content, fields);
}

static bool has_no_value(const cJSON *node)
{
	return cJSON_IsNull(node) || (cJSON_IsString(node) && is_no_value_word(json_text(node)));
}

/* Leaves the source for the caller to attach. */
static bool read_source(struct content *content, const cJSON *source, enum content_use use,
			const struct face *face, struct error *error)
{
	struct fields fields = fields_open(source, "a page", error);

	*content = (struct content){.kind = CONTENT_NO_VALUE};
	if (use == USE_CONFIGURED)
		binding_read(&content->binding, &fields);
	const cJSON *node = find_kind(content, &fields);
	read_number_style(content, &fields);
	read_page_keys(content, &fields, use);

	if (fields_close(&fields) && !node)
		refuse_key(
			error, source,
			"one of %stext, number, clock, countdown, stopwatch, bar, segments or bitmap is needed",
			use == USE_CONFIGURED ? "topic, " : "");
	if (content->kind != CONTENT_TEXT && has_no_value(node))
		content->kind = CONTENT_NO_VALUE;
	if (!error->kind && content->kind != CONTENT_NO_VALUE)
		kinds[content->kind].read(&(struct reading){content, node, face, error});
	if (error->kind)
		content_free(content);
	return !error->kind;
}

/* Takes the source, which may be NULL after a failure. */
static bool adopt_source(struct content *content, cJSON *source, enum content_use use,
			 const struct face *face, struct error *error)
{
	if (source && read_source(content, source, use, face, error)) {
		content->source = source;
		return true;
	}
	cJSON_Delete(source);
	return false;
}

bool content_check(const cJSON *source, const struct face *face, struct error *error)
{
	struct content content;

	if (!read_source(&content, source, USE_CONFIGURED, face, error))
		return false;
	content_free(&content);
	return true;
}

bool content_from_configuration(struct content *content, const cJSON *source,
				const struct face *face, struct error *error)
{
	return adopt_source(content, cJSON_Duplicate(source, true), USE_CONFIGURED, face, error);
}

/* The JSON that a plain payload stands for. Leaves a number in numeral, and else empties it. */
static cJSON *plain_source(const char *plain, char *numeral, struct error *error)
{
	enum numeral result = numeral_read(plain, numeral);

	if (result == NUMERAL_AMBIGUOUS && !check_numeral(result, NULL, plain, error))
		return NULL;
	cJSON *source = cJSON_CreateObject();
	if (result == NUMERAL_OK && json_is_number(numeral)) {
		cJSON_AddRawToObject(source, "number", numeral);
	} else if (result == NUMERAL_OK) {
		AUTO_FREE char *value = decimal_compute(numeral, NULL, NULL);
		cJSON_AddRawToObject(source, "number", value);
	} else if (is_no_value_word(plain)) {
		cJSON_AddNullToObject(source, "number");
	} else {
		cJSON_AddStringToObject(source, "text", plain);
	}
	/* An exponent is not shown as typed: 1e3 reads as 1E3, or as 1 3. */
	if (result != NUMERAL_OK || strchr(numeral, 'e'))
		numeral[0] = 0;
	return source;
}

bool content_from_payload(struct content *content, const char *payload, enum content_use use,
			  const struct face *face, struct error *error)
{
	char numeral[NUMERAL_SIZE];

	if (payload_is_empty(payload))
		return refuse(error, ERROR_MALFORMED, "the payload is empty");
	if (payload_is_json(payload))
		return adopt_source(content, json_parse(payload, JSON_STRICT, error), use, face,
				    error);

	AUTO_FREE char *plain = payload_plain(payload);
	if (!adopt_source(content, plain_source(plain, numeral, error), use, face, error))
		return false;
	content->typed = numeral[0] ? xstrdup(numeral) : NULL;
	return true;
}

char *content_to_payload(const struct content *content)
{
	return content->typed ? xstrdup(content->typed) : cJSON_PrintUnformatted(content->source);
}

bool content_set_value(struct content *content, const char *value, bool as_text,
		       struct error *error)
{
	char numeral[NUMERAL_SIZE];
	enum numeral result = as_text ? NUMERAL_NOT : numeral_read(value, numeral);

	free(content->text);
	content->text = NULL;
	content->kind = CONTENT_NO_VALUE;
	if (!as_text && (!*value || is_no_value_word(value)))
		return true;
	if (result == NUMERAL_NOT ? !check_length(NULL, value, error)
				  : !check_numeral(result, NULL, value, error))
		return false;
	content->kind = result == NUMERAL_OK ? CONTENT_NUMBER : CONTENT_TEXT;
	content->text = result == NUMERAL_OK ? decimal_compute(numeral, content->number.scale,
							       content->number.offset)
					     : xstrdup(value);
	return true;
}

void content_free(struct content *content)
{
	cJSON_Delete(content->source);
	free(content->text);
	free(content->typed);
	free(content->number.scale);
	free(content->number.offset);
	free(content->cells);
	*content = (struct content){0};
}
