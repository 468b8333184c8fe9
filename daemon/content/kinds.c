#include "content/kinds.h"

#include <string.h>

#include "base/duration.h"
#include "base/text.h"
#include "content/decimal.h"
#include "content/digits.h"
#include "content/matrix.h"
#include "content/payload.h"

static const struct duration_rule any_time = {0, DURATION_MAX, false};

bool check_length(const cJSON *node, const char *text, struct error *error)
{
	/* Accents do not count as characters, but even they must end. */
	if (text_length(text) <= TEXT_MAX && strlen(text) <= (size_t)16 * TEXT_MAX)
		return true;
	return refuse_value(error, node, "the text is longer than %d characters", TEXT_MAX);
}

bool is_percentage(const char *value)
{
	return value[0] != '-' && strtod(value, NULL) <= 100;
}

/* One kind of content being read. */
struct reading {
	struct content *content;
	const cJSON *node;
	const struct settings *settings;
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
	const char *text = read_text(in->node, "", in->error);

	in->content->is_moment = !parse_duration(text, &in->content->time);
	if (in->content->is_moment && !parse_moment(text, &in->content->time))
		refuse_value(
			in->error, in->node,
			"countdown must be a duration of up to ten years, such as 90, 5m or 00:01:30, or a moment such as 2030-01-31 18:00, not \"%.40s\"",
			text);
}

static void read_bar(const struct reading *in)
{
	read_number(in);
	const char *value = in->content->text;
	if (value && !is_percentage(value))
		refuse_value(in->error, in->node, "bar must be from 0 to 100");
}

static void read_segments(const struct reading *in)
{
	struct content *content = in->content;
	int width = settings_width(in->settings), count = cJSON_GetArraySize(in->node);
	const cJSON *item;

	if (in->settings->geometry.kind == CELLS_DOTS)
		refuse_key(in->error, in->node, "a matrix has no segments; use bitmap");
	else if (!cJSON_IsArray(in->node) || count < 1 || count > width)
		refuse_value(in->error, in->node, "segments must be a list of 1 to %d bytes",
			     width);
	content->cells = xcalloc(count, sizeof(*content->cells));
	cJSON_ArrayForEach (item, in->node) {
		uint8_t byte = (uint8_t)read_item(in->node, item, 0, UINT8_MAX, in->error);
		int cell = digits_cell(in->settings, byte);

		if ((byte & CELL_POINT) && !in->settings->geometry.points)
			refuse_value(in->error, item,
				     "segments: this board has no points, as in 0x%02X", byte);
		else if (cell < 0)
			refuse_value(in->error, item, "segments: the %s has no glyph like 0x%02X",
				     in->settings->model->title, byte);
		content->cells[content->cell_count++] = (uint32_t)cell;
	}
}

static void read_bitmap(const struct reading *in)
{
	struct content *content = in->content;
	int width = settings_width(in->settings), rows = in->settings->geometry.rows;

	if (in->settings->geometry.kind != CELLS_DOTS) {
		refuse_key(in->error, in->node, "bitmap needs a matrix; use segments");
		return;
	}
	content->cells = xcalloc(width, sizeof(*content->cells));
	content->cell_count = matrix_read_bitmap(in->node, width, rows, content->cells, in->error);
}

static const struct {
	enum content_kind kind;
	const char *key;
	void (*read)(const struct reading *in);
} kinds[] = {
	{CONTENT_TEXT, "text", read_plain_text},
	{CONTENT_NUMBER, "number", read_number},
	{CONTENT_CLOCK, "clock", read_clock},
	{CONTENT_COUNTDOWN, "countdown", read_countdown},
	{CONTENT_STOPWATCH, "stopwatch", read_stopwatch},
	{CONTENT_BAR, "bar", read_bar},
	{CONTENT_SEGMENTS, "segments", read_segments},
	{CONTENT_BITMAP, "bitmap", read_bitmap},
};

const cJSON *kind_find(struct content *content, struct fields *fields)
{
	const cJSON *found =
		following_is_bound(content->following) ? fields_get(fields, "topic") : NULL;

	for (size_t i = 0; i < COUNT(kinds); i++) {
		const cJSON *node = fields_get(fields, kinds[i].key);

		if (node && found)
			refuse_key(fields->error, node, "%s and %s do not go together",
				   found->string, node->string);
		if (node) {
			found = node;
			content->kind = kinds[i].kind;
		}
	}
	return found;
}

void kind_read(struct content *content, const cJSON *node, const struct settings *settings,
	       struct error *error)
{
	if (content->kind != CONTENT_TEXT &&
	    (cJSON_IsNull(node) || (cJSON_IsString(node) && is_no_value_word(json_text(node)))))
		content->kind = CONTENT_NO_VALUE;
	for (size_t i = 0; i < COUNT(kinds); i++)
		if (kinds[i].kind == content->kind)
			kinds[i].read(&(struct reading){content, node, settings, error});
}
