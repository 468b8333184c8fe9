#include "config/document.h"

#include <string.h>
#include <yaml.h>

#include "base/text.h"

/* Aliases multiply a small file; this is about what the largest file holds without them. */
enum {
	NODES_MAX = 500000,
	COPIED_BYTES_MAX = 16 * 1024 * 1024,
	ANCHORS_MAX = 1024
};

struct origin {
	const cJSON *node;
	struct place key, value;
};

struct anchor {
	char *name;
	const cJSON *node;
};

struct reader {
	yaml_parser_t parser;
	yaml_event_t event;
	const char *text;
	struct document *document;
	struct error *error;
	struct anchor anchors[ANCHORS_MAX];
	size_t anchor_count, copied_bytes;
};

static struct place place_of(yaml_mark_t mark)
{
	return (struct place){mark.line + 1, mark.column + 1};
}

static struct place place_of_offset(const char *text, size_t offset)
{
	struct place place = {1, 1};

	for (const char *at = text; *at && at < text + offset;)
		place = text_next(&at) == '\n' ? (struct place){place.line + 1, 1}
					       : (struct place){place.line, place.column + 1};
	return place;
}

static bool stop(struct reader *reader, const char *why)
{
	reader->document->fault = place_of(reader->event.start_mark);
	return refuse(reader->error, ERROR_MALFORMED, "%s", why);
}

static const char *hint(const yaml_parser_t *parser)
{
	if (strstr(parser->problem, "cannot start any token"))
		return "; indent with spaces, not tabs, and put quotes around a value that starts with % or @";
	if (strstr(parser->problem, "mapping values") || strstr(parser->problem, "expected ','"))
		return "; check the indentation and brackets, and put quotes around a value that holds : or #";
	return "";
}

static bool advance(struct reader *reader)
{
	const yaml_parser_t *parser = &reader->parser;

	yaml_event_delete(&reader->event);
	if (yaml_parser_parse(&reader->parser, &reader->event))
		return true;
	/* A bad character has only its offset; its mark says line 1. */
	reader->document->fault = parser->error == YAML_READER_ERROR
					  ? place_of_offset(reader->text, parser->problem_offset)
					  : place_of(parser->problem_mark);
	return refuse(reader->error, ERROR_MALFORMED, "bad YAML: %s%s", parser->problem,
		      hint(parser));
}

/* Hangs a node in the tree, which owns it from then on. */
static bool attach(struct reader *reader, cJSON *parent, const char *key, struct place key_place,
		   cJSON *node)
{
	struct document *document = reader->document;
	size_t count = document->origin_count++;

	if (!parent)
		document->root = node;
	else if (key)
		cJSON_AddItemToObject(parent, key, node);
	else
		cJSON_AddItemToArray(parent, node);

	if ((count & (count - 1)) == 0)
		document->origins = xresize(document->origins, 2 * count, sizeof(struct origin));
	struct place value = place_of(reader->event.start_mark);
	document->origins[count] = (struct origin){node, key ? key_place : value, value};
	return count < NODES_MAX || stop(reader, "the configuration holds too many values");
}

static bool copy_node(struct reader *reader, cJSON *parent, const char *key, struct place key_place,
		      const cJSON *original, int depth)
{
	cJSON *copy = cJSON_Duplicate(original, false);
	const cJSON *child;

	if (!attach(reader, parent, key, key_place, copy))
		return false;
	reader->copied_bytes +=
		(key ? strlen(key) : 0) + (json_text(copy) ? strlen(json_text(copy)) : 0);
	if (reader->copied_bytes > COPIED_BYTES_MAX)
		return stop(reader, "aliases make the configuration too large");
	if (original->child && depth >= NESTING_MAX)
		return stop(reader, "nested more than 32 deep");
	cJSON_ArrayForEach (child, original)
		if (!copy_node(reader, copy, cJSON_IsObject(original) ? child->string : NULL,
			       place_of(reader->event.start_mark), child, depth + 1))
			return false;
	return true;
}

/* An anchor is known only once its value has ended, so no alias can hold itself. */
static const cJSON *find_anchor(struct reader *reader)
{
	for (size_t i = reader->anchor_count; i-- > 0;)
		if (strcmp(reader->anchors[i].name, (char *)reader->event.data.alias.anchor) == 0)
			return reader->anchors[i].node;
	stop(reader, "this alias names no anchor that ended before it");
	return NULL;
}

static cJSON *new_scalar(const yaml_event_t *event)
{
	const char *text = (const char *)event->data.scalar.value;

	if (event->data.scalar.style != YAML_PLAIN_SCALAR_STYLE)
		return cJSON_CreateString(text);
	if (!*text)
		return cJSON_CreateNull();
	/* Readers take every scalar by its text; this only makes a page print as it was written. */
	if (json_is_number(text) || strcmp(text, "true") == 0 || strcmp(text, "false") == 0)
		return cJSON_CreateRaw(text);
	return cJSON_CreateString(text);
}

static bool check_scalar(struct reader *reader)
{
	const yaml_event_t *event = &reader->event;

	if (event->type != YAML_SCALAR_EVENT)
		return stop(reader, "a key must be a single word or text");
	return strlen((const char *)event->data.scalar.value) == event->data.scalar.length ||
	       stop(reader, "text cannot hold a NUL character");
}

static bool read_node(struct reader *reader, cJSON *parent, const char *key, struct place key_place,
		      int depth);

static bool read_members(struct reader *reader, cJSON *mapping, int depth)
{
	while (advance(reader) && reader->event.type != YAML_MAPPING_END_EVENT) {
		if (!check_scalar(reader))
			return false;
		AUTO_FREE char *key = xstrdup((const char *)reader->event.data.scalar.value);
		struct place place = place_of(reader->event.start_mark);

		if (!advance(reader) || !read_node(reader, mapping, key, place, depth))
			return false;
	}
	const cJSON *repeated = json_repeated_key(mapping);
	if (repeated)
		refuse_key(reader->error, repeated, "the key \"%.40s\" is repeated",
			   repeated->string);
	return !reader->error->kind;
}

static bool read_items(struct reader *reader, cJSON *list, int depth)
{
	while (advance(reader) && reader->event.type != YAML_SEQUENCE_END_EVENT)
		if (!read_node(reader, list, NULL, (struct place){0}, depth))
			return false;
	return !reader->error->kind;
}

static bool read_children(struct reader *reader, cJSON *node, int depth)
{
	if (!cJSON_IsObject(node) && !cJSON_IsArray(node))
		return true;
	if (depth >= NESTING_MAX)
		return stop(reader, "nested more than 32 deep");
	return cJSON_IsObject(node) ? read_members(reader, node, depth + 1)
				    : read_items(reader, node, depth + 1);
}

static bool read_node(struct reader *reader, cJSON *parent, const char *key, struct place key_place,
		      int depth)
{
	const yaml_event_t *event = &reader->event;

	if (event->type == YAML_ALIAS_EVENT) {
		const cJSON *original = find_anchor(reader);
		return original && copy_node(reader, parent, key, key_place, original, depth);
	}
	if (event->type == YAML_SCALAR_EVENT && !check_scalar(reader))
		return false;
	/* Every kind of node has its anchor and tag in the same place. */
	const char *tag = (const char *)event->data.scalar.tag;
	if (tag && tag[0] == '!')
		return stop(
			reader,
			"tags such as !secret are not supported; put quotes around text that starts with !");
	const char *name = (const char *)event->data.scalar.anchor;
	if (name && reader->anchor_count + depth >= ANCHORS_MAX - NESTING_MAX)
		return stop(reader, "there are too many anchors");

	AUTO_FREE char *anchor = name ? xstrdup(name) : NULL;
	cJSON *node = event->type == YAML_SCALAR_EVENT		? new_scalar(event)
		      : event->type == YAML_MAPPING_START_EVENT ? cJSON_CreateObject()
								: cJSON_CreateArray();
	if (!attach(reader, parent, key, key_place, node) || !read_children(reader, node, depth))
		return false;
	if (anchor)
		reader->anchors[reader->anchor_count++] = (struct anchor){xstrdup(anchor), node};
	return true;
}

static bool read_stream(struct reader *reader)
{
	while (advance(reader) && reader->event.type != YAML_STREAM_END_EVENT) {
		if (reader->event.type != YAML_DOCUMENT_START_EVENT)
			continue;
		if (!advance(reader))
			return false;
		/* A --- with nothing after it is harmless. */
		if (reader->event.type == YAML_SCALAR_EVENT &&
		    reader->event.data.scalar.length == 0)
			continue;
		if (reader->document->root)
			return stop(reader,
				    "a second document starts here; remove the --- before it");
		if (!read_node(reader, NULL, NULL, (struct place){0}, 0))
			return false;
	}
	return !reader->error->kind;
}

bool document_parse(struct document *document, const char *text, struct error *error)
{
	struct reader *reader = xcalloc(1, sizeof(*reader));

	*document = (struct document){.fault = {1, 1}};
	reader->text = text;
	reader->document = document;
	reader->error = error;
	yaml_parser_initialize(&reader->parser);
	yaml_parser_set_input_string(&reader->parser, (const unsigned char *)text, strlen(text));

	bool parsed = read_stream(reader);
	for (size_t i = 0; i < reader->anchor_count; i++)
		free(reader->anchors[i].name);
	yaml_event_delete(&reader->event);
	yaml_parser_delete(&reader->parser);
	free(reader);
	return parsed;
}

struct place document_place(const struct document *document, const struct error *error)
{
	for (size_t i = 0; i < document->origin_count; i++)
		if (document->origins[i].node == error->node)
			return error->at_key ? document->origins[i].key
					     : document->origins[i].value;
	return document->fault;
}

const char *document_hint(const char *text, struct place place)
{
	const char *at = text;

	for (size_t line = 1; line < place.line && strchr(text, '\n'); line++)
		at = text = strchr(text, '\n') + 1;
	for (size_t column = 1; column < place.column; column++)
		text_next(&at);
	if (memmem(text, strcspn(text, "\n"), "\u00A0", strlen("\u00A0")))
		return "; this line holds a no-break space, which YAML does not take for a space";
	return at[strspn(at, " ")] == '#' ? "; a value that starts with # needs quotes" : "";
}

void document_free(struct document *document)
{
	cJSON_Delete(document->root);
	free(document->origins);
}
