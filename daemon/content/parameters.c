#include "content/parameters.h"

#include <assert.h>
#include <string.h>

#include "base/text.h"
#include "content/font.h"
#include "content/matrix.h"

enum {
	BOARDS_MAX = 16
};

static bool check_count(const struct parameter *parameter, const cJSON *node, int count,
			const char *things, struct error *error)
{
	if (count >= parameter->min_length && count <= parameter->max_length)
		return true;
	if (parameter->min_length == parameter->max_length)
		return refuse_value(error, node, "%s must be %d %s", parameter->name,
				    parameter->max_length, things);
	return refuse_value(error, node, "%s must be %d to %d %s", parameter->name,
			    parameter->min_length, parameter->max_length, things);
}

static bool check_character(const struct parameter *parameter, const cJSON *node,
			    uint32_t character, struct error *error)
{
	char name[8];

	text_put(name, character);
	if (parameter->alphabet)
		return strstr(parameter->alphabet, name) ||
		       refuse_value(error, node, "%s cannot hold \"%s\", only one of \"%s\"",
				    parameter->name, name, parameter->alphabet);
	return ((int)character >= parameter->min && (int)character <= parameter->max) ||
	       refuse_value(error, node, "%s cannot hold \"%s\", only ASCII from \"%c\" to \"%c\"",
			    parameter->name, name, parameter->min, parameter->max);
}

static void read_characters(const struct parameter *parameter, const cJSON *node,
			    struct value *value, struct error *error)
{
	const char *text = read_text(node, "", error);
	int count = 0;

	for (; *text; count++) {
		uint32_t character = text_next(&text);

		/* A line end is no space here: it would be a command to the module. */
		if (character >= 0x80)
			character = text_plain(character);
		if (check_character(parameter, node, character, error) && count < VALUE_BYTES)
			value->bytes[value->length++] = (uint8_t)character;
	}
	check_count(parameter, node, count, "characters", error);
}

static void read_list(const struct parameter *parameter, const cJSON *node, struct value *value,
		      struct error *error)
{
	const cJSON *item;

	if (!check_count(parameter, node, cJSON_IsArray(node) ? cJSON_GetArraySize(node) : -1,
			 "numbers in a list", error))
		return;
	cJSON_ArrayForEach (item, node) {
		uint8_t byte =
			(uint8_t)read_item(node, item, parameter->min, parameter->max, error);

		if (parameter->type == PARAMETER_ORDER && memchr(value->bytes, byte, value->length))
			refuse_value(error, item, "%s must hold each of %d to %d once",
				     parameter->name, parameter->min, parameter->max);
		value->bytes[value->length++] = byte;
	}
}

static void read_square(const struct parameter *parameter, const cJSON *node, struct value *value,
			struct error *error)
{
	uint32_t columns[VALUE_BYTES] = {0};

	matrix_read_bitmap(node, parameter->max_length, parameter->max_length, columns, error);
	for (int x = 0; x < parameter->max_length; x++)
		value->bytes[value->length++] = (uint8_t)columns[x];
}

static void read_glyphs(const struct parameter *parameter, const cJSON *node, struct value *value,
			struct error *error)
{
	const cJSON *entry;

	if (!check_count(parameter, node, cJSON_IsObject(node) ? cJSON_GetArraySize(node) : -1,
			 "characters with their codes, such as {\"-\": 14}", error))
		return;
	cJSON_ArrayForEach (entry, node) {
		const char *key = entry->string;
		uint32_t character = text_plain(text_next(&key));

		if (*key || font_segments(character) < 0)
			refuse_key(error, entry, "\"%.40s\" is not one character of the font",
				   entry->string);
		value->bytes[value->length++] = (uint8_t)character;
		value->bytes[value->length++] =
			(uint8_t)read_item(node, entry, parameter->min, parameter->max, error);
	}
}

static void read_value(const struct parameter *parameter, const cJSON *node, struct value *value,
		       struct error *error)
{
	switch (parameter->type) {
	case PARAMETER_INTEGER:
		value->number = (int)read_integer(node, parameter->min, parameter->max, 0, error);
		break;
	case PARAMETER_BOOLEAN:
		value->number = read_boolean(node, false, error);
		break;
	case PARAMETER_CHOICE:
		value->number = read_choice(node, parameter->choices, 0, error);
		break;
	case PARAMETER_TEXT:
		read_characters(parameter, node, value, error);
		break;
	case PARAMETER_LIST:
	case PARAMETER_ORDER:
		read_list(parameter, node, value, error);
		break;
	case PARAMETER_BITMAP:
		read_square(parameter, node, value, error);
		break;
	case PARAMETER_GLYPHS:
		read_glyphs(parameter, node, value, error);
		break;
	}
}

void parameters_read(const struct parameter *table, struct fields *fields, struct value *values)
{
	for (int i = 0; table && table[i].name; i++) {
		const cJSON *node = table[i].optional ? fields_get(fields, table[i].name)
						      : fields_require(fields, table[i].name);

		values[i].given = node != NULL;
		values[i].number = table[i].fallback;
		if (node)
			read_value(&table[i], node, &values[i], fields->error);
	}
}

static bool has_character(const struct settings *settings, uint8_t character)
{
	for (int i = 0; i < settings->glyph_count; i++)
		if (settings->glyphs[i].character == character)
			return true;
	return false;
}

/* A code has one shape: the user's glyph displaces whichever the model assumed for it. */
static void apply_glyphs(struct settings *settings, const struct value *pairs, const cJSON *node,
			 struct error *error)
{
	for (int i = 0; i < pairs->length; i += 2) {
		struct glyph added = {pairs->bytes[i], pairs->bytes[i + 1],
				      (uint8_t)font_segments(pairs->bytes[i])};
		int kept = 0;

		for (int j = 0; j < settings->glyph_count; j++) {
			struct glyph glyph = settings->glyphs[j];

			if (glyph.character != added.character &&
			    (glyph.code != added.code || glyph.segments == added.segments))
				settings->glyphs[kept++] = glyph;
		}
		settings->glyphs[kept] = added;
		settings->glyph_count = kept + 1;
	}
	for (const char *needed = "0123456789 "; *needed; needed++)
		if (!has_character(settings, (uint8_t)*needed))
			refuse_value(error, node,
				     "%s takes the code of \"%c\", so give that another",
				     node->string, *needed);
}

/* Nothing tells one board from another, and a wrong guess would show wrong numbers. */
static const struct board *read_board(const struct model *model, struct fields *fields)
{
	const char *names[BOARDS_MAX + 1] = {0};
	char choices[200] = "";

	if (!model->boards->name)
		return model->boards;
	for (int i = 0; model->boards[i].name; i++) {
		assert(i < BOARDS_MAX);
		names[i] = model->boards[i].name;
		text_append(choices, sizeof(choices), "%s%s", i ? ", " : "", names[i]);
	}
	if (!fields_get(fields, "board"))
		refuse_key(fields->error, fields->object, "the key \"board\" is missing; %s has %s",
			   model->name, choices);
	return &model->boards[fields_choice(fields, "board", names, 0)];
}

void settings_read(struct settings *settings, const struct model *model, struct fields *fields)
{
	memset(settings, 0, sizeof(*settings));
	settings->model = model;
	settings->board = read_board(model, fields);
	settings->geometry = settings->board->geometry;
	settings->modules = 1;
	parameters_read(model->options, fields, settings->options);

	for (const struct glyph *glyph = model->glyphs;
	     glyph && (glyph->character || glyph->segments); glyph++)
		settings->glyphs[settings->glyph_count++] = *glyph;
	for (int i = 0; model->options && model->options[i].name; i++)
		if (model->options[i].type == PARAMETER_GLYPHS && settings->options[i].given)
			apply_glyphs(settings, &settings->options[i],
				     fields_get(fields, model->options[i].name), fields->error);

	const char *objection =
		model->configure && !fields->error->kind ? model->configure(settings) : NULL;
	if (objection)
		refuse_key(fields->error, fields->object, "%s", objection);
}
