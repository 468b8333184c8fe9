/* Turns libyaml's events into a document. */
#include "config/document.h"

#include <string.h>
#include <yaml.h>

#include "base/text.h"

enum {
	ANCHORS_MAX = 1024
};

struct anchor {
	char *name;
	const cJSON *node;
};

struct reader {
	yaml_parser_t parser;
	yaml_event_t event;
	const char *text;
	struct tree tree;
	struct anchor anchors[ANCHORS_MAX];
	size_t anchor_count;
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

static const char *hint(const yaml_parser_t *parser)
{
	if (strstr(parser->problem, "expected key"))
		return "; check that this line is indented as far as the keys that it goes with";
	if (strstr(parser->problem, "cannot start any token"))
		return "; indent with spaces, not tabs, and put quotes around a value that starts with % or @";
	if (strstr(parser->problem, "mapping values") || strstr(parser->problem, "expected ','"))
		return "; check the indentation and brackets, and put quotes around a value that holds :, # or a bracket";
	if (strstr(parser->problem, "unexpected ':'"))
		return "; put a space after the colon";
	return "";
}

static bool advance(struct reader *reader)
{
	const yaml_parser_t *parser = &reader->parser;

	yaml_event_delete(&reader->event);
	if (yaml_parser_parse(&reader->parser, &reader->event)) {
		/* Whatever fails from now on without a node of its own fails here. */
		reader->tree.document->fault = place_of(reader->event.start_mark);
		return true;
	}
	/* A bad character has only its offset, and a missing colon is noticed a line too late. */
	if (parser->error == YAML_READER_ERROR)
		reader->tree.document->fault =
			place_of_offset(reader->text, parser->problem_offset);
	else if (strstr(parser->problem, "expected ':'"))
		reader->tree.document->fault = place_of(parser->context_mark);
	else
		reader->tree.document->fault = place_of(parser->problem_mark);
	return refuse(reader->tree.error, ERROR_MALFORMED, "bad YAML: %s%s", parser->problem,
		      hint(parser));
}

/* An anchor is known only once its value has ended, so no alias can hold itself. */
static const cJSON *find_anchor(struct reader *reader)
{
	for (size_t i = reader->anchor_count; i-- > 0;)
		if (strcmp(reader->anchors[i].name, (char *)reader->event.data.alias.anchor) == 0)
			return reader->anchors[i].node;
	tree_stop(&reader->tree, "this alias names no anchor that ended before it");
	return NULL;
}

static bool is_plain(const yaml_event_t *event)
{
	return event->type == YAML_SCALAR_EVENT &&
	       event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
}

static cJSON *new_scalar(const yaml_event_t *event)
{
	const char *text = (const char *)event->data.scalar.value;

	if (!is_plain(event))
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
		return tree_stop(&reader->tree, "a key must be a single word or text");
	return strlen((const char *)event->data.scalar.value) == event->data.scalar.length ||
	       tree_stop(&reader->tree, "text cannot hold a NUL character");
}

static bool read_node(struct reader *reader, cJSON *parent, const char *key, struct place key_place,
		      int depth);

static bool read_members(struct reader *reader, cJSON *mapping, int depth)
{
	bool merged = false;

	while (advance(reader) && reader->event.type != YAML_MAPPING_END_EVENT) {
		if (!check_scalar(reader))
			return false;
		AUTO_FREE char *key = xstrdup((const char *)reader->event.data.scalar.value);
		struct place place = place_of(reader->event.start_mark);
		bool merges = is_plain(&reader->event) && strcmp(key, "<<") == 0;

		if (!advance(reader) || !read_node(reader, mapping, key, place, depth))
			return false;
		cJSON *last = mapping->child->prev;
		/* Before a single value, as in a map, << is a key like any other. */
		if (!merges || !(cJSON_IsObject(last) || cJSON_IsArray(last)))
			continue;
		if (merged)
			return refuse_key(reader->tree.error, last,
					  "the key << is repeated; give it a list: [*a, *b]");
		merged = true;
		if (!tree_merge(&reader->tree, mapping, last, depth))
			return false;
	}
	if (merged)
		tree_drop_overridden(&reader->tree, mapping);
	const cJSON *repeated = json_repeated_key(mapping);
	if (repeated)
		refuse_key(reader->tree.error, repeated, "the key \"%.40s\" is repeated",
			   repeated->string);
	return !reader->tree.error->kind;
}

static bool read_items(struct reader *reader, cJSON *list, int depth)
{
	while (advance(reader) && reader->event.type != YAML_SEQUENCE_END_EVENT)
		if (!read_node(reader, list, NULL, (struct place){0}, depth))
			return false;
	return !reader->tree.error->kind;
}

static bool read_children(struct reader *reader, cJSON *node, int depth)
{
	if (!cJSON_IsObject(node) && !cJSON_IsArray(node))
		return true;
	if (depth >= NESTING_MAX)
		return tree_stop(&reader->tree, "nested more than 32 deep");
	return cJSON_IsObject(node) ? read_members(reader, node, depth + 1)
				    : read_items(reader, node, depth + 1);
}

/* The tags that Home Assistant and ESPHome have taught people. */
static const char *tag_advice(const char *tag)
{
	if (strcmp(tag, "!secret") == 0)
		return "!secret is not supported; put a password in a file of its own and name that with password_file, or a token with token_file";
	if (strcmp(tag, "!env_var") == 0)
		return "!env_var is not supported; a password or a token may be \"${NAME}\"";
	if (text_after(tag, "!include"))
		return "!include is not supported; the configuration is one file";
	return "tags are not supported; put quotes around text that starts with !";
}

static bool read_node(struct reader *reader, cJSON *parent, const char *key, struct place key_place,
		      int depth)
{
	const yaml_event_t *event = &reader->event;
	struct place place = place_of(event->start_mark);
	struct origin origin = {
		.key = key ? key_place : place, .value = place, .plain = is_plain(event)};

	if (event->type == YAML_ALIAS_EVENT) {
		const cJSON *original = find_anchor(reader);

		return original && tree_alias(&reader->tree, parent, key, original, origin, depth);
	}
	if (event->type == YAML_SCALAR_EVENT && !check_scalar(reader))
		return false;
	/* Every kind of node has its anchor and tag in the same place. */
	const char *tag = (const char *)event->data.scalar.tag;
	if (tag && tag[0] == '!')
		return tree_stop(&reader->tree, tag_advice(tag));
	const char *name = (const char *)event->data.scalar.anchor;
	if (name && reader->anchor_count + depth >= ANCHORS_MAX - NESTING_MAX)
		return tree_stop(&reader->tree, "there are too many anchors");

	AUTO_FREE char *anchor = name ? xstrdup(name) : NULL;
	cJSON *node = event->type == YAML_SCALAR_EVENT		? new_scalar(event)
		      : event->type == YAML_MAPPING_START_EVENT ? cJSON_CreateObject()
								: cJSON_CreateArray();
	if (!tree_attach(&reader->tree, parent, key, node, origin) ||
	    !read_children(reader, node, depth))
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
		if (reader->tree.document->root)
			return tree_stop(&reader->tree,
					 "a second document starts here; remove the --- before it");
		if (!read_node(reader, NULL, NULL, (struct place){0}, 0))
			return false;
	}
	return !reader->tree.error->kind;
}

bool document_parse(struct document *document, const char *text, struct error *error)
{
	struct reader *reader = xcalloc(1, sizeof(*reader));

	*document = (struct document){.spare = cJSON_CreateArray(), .fault = {1, 1}};
	reader->text = text;
	reader->tree = (struct tree){document, error};
	yaml_parser_initialize(&reader->parser);
	yaml_parser_set_input_string(&reader->parser, (const unsigned char *)text, strlen(text));

	bool parsed = read_stream(reader);
	if (parsed) {
		document->fault = (struct place){1, 1};
		tree_drop_templates(&reader->tree);
	}
	for (size_t i = 0; i < reader->anchor_count; i++)
		free(reader->anchors[i].name);
	yaml_event_delete(&reader->event);
	yaml_parser_delete(&reader->parser);
	free(reader);
	return parsed;
}

const struct origin *document_origin(const struct document *document, const void *node)
{
	for (size_t i = 0; i < document->origin_count; i++)
		if (document->origins[i].node == node)
			return &document->origins[i];
	return NULL;
}

void document_free(struct document *document)
{
	cJSON_Delete(document->root);
	cJSON_Delete(document->spare);
	free(document->origins);
}
