#include "config/hints.h"

#include <ctype.h>
#include <string.h>

#include "base/fields.h"
#include "base/text.h"

#define KEY_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

struct mistake {
	const struct document *document;
	const char *text;
	struct error *error;
	struct place place;
};

static const char *text_at(const char *text, struct place place)
{
	for (size_t line = 1; line < place.line && *text; text += *text != 0) {
		text += strcspn(text, "\r\n");
		line += strncmp(text, "\r\n", 2) != 0;
	}
	for (size_t column = 1; column < place.column; column++)
		text_next(&text);
	return text;
}

/* Clears the error for the real cause. */
static struct error *instead(struct mistake *mistake, struct place place)
{
	mistake->place = place;
	*mistake->error = (struct error){0};
	return mistake->error;
}

/* Finds key:value or key=value. The value stays out of the message, as it may be a password. */
static bool explain_colon(struct mistake *mistake, struct place place)
{
	const char *key = text_at(mistake->text, place);
	int length = (int)strspn(key, KEY_CHARACTERS);
	const char *after = key + length;
	bool tight = *after == ':' && isgraph((uint8_t)after[1]) && !text_after(after, "://");

	if (!isalpha((uint8_t)*key) || (!tight && after[strspn(after, " ")] != '='))
		return false;
	error_set(instead(mistake, place), ERROR_MALFORMED, NULL, false, "%s \"%.*s\"",
		  tight ? "a space is missing after the colon of"
			: "write a colon and a space in the place of the = after",
		  MIN(length, 40), key);
	return true;
}

static struct place start_of_line(const struct mistake *mistake, struct place place)
{
	place.column = 1;
	place.column += strspn(text_at(mistake->text, place), " ");
	return place;
}

/* A line without a proper colon is one long value, which runs on into the next line. */
static bool explain_syntax(struct mistake *mistake)
{
	const struct document *document = mistake->document;

	if (!text_after(mistake->error->message, "bad YAML"))
		return false;
	if (text_after(text_at(mistake->text, mistake->place), "```")) {
		error_set(instead(mistake, mistake->place), ERROR_MALFORMED, NULL, false,
			  "this line is Markdown, copied along with the YAML; remove it");
		return true;
	}
	const struct origin *last =
		document->origin_count ? &document->origins[document->origin_count - 1] : NULL;
	return (last && last->plain &&
		start_of_line(mistake, last->value).column == last->value.column &&
		explain_colon(mistake, last->value)) ||
	       explain_colon(mistake, start_of_line(mistake, mistake->place));
}

/* Between braces, whatever stands between two commas is a key, even without a colon. */
static bool explain_bare_key(struct mistake *mistake, const cJSON *node)
{
	if (cJSON_IsObject(node))
		for (node = node->child; node && !cJSON_IsNull(node);)
			node = node->next;
	if (!node || !cJSON_IsNull(node) || !node->string)
		return false;
	const struct origin *origin = document_origin(mistake->document, node);
	const char *end = text_at(mistake->text, origin->value);
	if (*end != ',' && *end != '}')
		return false;
	while (isspace((uint8_t)end[-1]))
		end--;
	if (end[-1] == ':')
		return false;
	if (!explain_colon(mistake, origin->key))
		error_set(
			instead(mistake, origin->key), ERROR_MALFORMED, NULL, false,
			"this key has no colon; if it is the rest of a value that holds a comma, put quotes around that value");
	return true;
}

static int depth_of(const struct document *document, const cJSON *node)
{
	int depth = 0;

	while ((node = document_origin(document, node)->parent))
		depth++;
	return depth;
}

/* A well-known key at another depth passes for the name of a display or a bus. */
static bool explain_depth(struct mistake *mistake, const cJSON *node)
{
	static const struct {
		const char *key;
		int depth;
	} homes[] = {
		{"mqtt", 1}, {"http", 1},  {"buses", 1}, {"displays", 1}, {"state_file", 1},
		{"bus", 3},  {"model", 3}, {"night", 3}, {"pages", 3},
	};

	/* With one of these it is a display or a bus that happens to have such a name. */
	if (!node || !node->string || cJSON_HasObjectItem(node, "model") ||
	    cJSON_HasObjectItem(node, "bus") || cJSON_HasObjectItem(node, "type"))
		return false;
	const struct origin *origin = document_origin(mistake->document, node);
	int depth = depth_of(mistake->document, node);
	bool among_names = depth > 3 && strcasecmp(key_of(origin->parent), "night") != 0;
	if (among_names || start_of_line(mistake, origin->key).column != origin->key.column)
		return false;
	for (size_t i = 0; i < COUNT(homes); i++) {
		if (strcasecmp(node->string, homes[i].key) != 0 || depth == homes[i].depth)
			continue;
		error_set(instead(mistake, origin->key), ERROR_MALFORMED, NULL, false,
			  "\"%s\" is indented too %s: it belongs %s", node->string,
			  depth < homes[i].depth ? "little" : "far",
			  homes[i].depth == 1
				  ? "at the start of a line"
				  : "under a display's name, in line with its other keys");
		return true;
	}
	return false;
}

/* The key before it, or itself if it is empty, that more lines may have been meant for. */
static const cJSON *meant_parent(const struct mistake *mistake, const struct origin *origin)
{
	const cJSON *node = origin->node;
	const char *message = mistake->error->message;
	bool stray = text_after(message, "unknown key") || strstr(message, "must hold keys");

	if (!cJSON_IsObject(origin->parent) ||
	    start_of_line(mistake, origin->key).column != origin->key.column)
		return NULL;
	if (!stray)
		return cJSON_IsNull(node) && node->next && mistake->error->at_key ? node : NULL;
	if (node == origin->parent->child)
		return NULL;
	const struct origin *before = document_origin(mistake->document, node->prev);
	bool has_lines = cJSON_IsObject(before->node) && before->value.line > before->key.line;
	return cJSON_IsNull(before->node) || (has_lines && !strstr(message, "did you mean"))
		       ? before->node
		       : NULL;
}

static void add_hints(struct mistake *mistake, const struct origin *origin)
{
	const char *line = text_at(mistake->text, (struct place){mistake->place.line, 1});
	const char *at = text_at(mistake->text, mistake->place);
	const cJSON *parent = origin ? meant_parent(mistake, origin) : NULL;
	char *message = mistake->error->message;
	size_t size = sizeof(mistake->error->message);

	if (memmem(line, strcspn(line, "\r\n"), "\u00A0", strlen("\u00A0")))
		text_append(
			message, size,
			"; this line holds a no-break space, which YAML does not take for a space");
	else if (at[strspn(at, " ")] == '#')
		text_append(message, size, "; a value that starts with # needs quotes");
	else if (parent)
		text_append(message, size, "; what belongs to \"%.40s\" must be indented further",
			    parent->string);
	if (origin && origin->alias_line && origin->alias_line != mistake->place.line)
		text_append(message, size, " (through the alias on line %zu)", origin->alias_line);
}

static bool explain_node(struct mistake *mistake, const struct origin *origin)
{
	const cJSON *node = origin->node;
	const struct error *error = mistake->error;

	if (cJSON_IsNull(node) && explain_bare_key(mistake, node))
		return true;
	if (strstr(error->message, " must hold "))
		return explain_colon(mistake, mistake->place) || explain_depth(mistake, node);
	if (!error->at_key)
		return false;
	return explain_bare_key(mistake, node) || explain_depth(mistake, node) ||
	       (strstr(error->message, "is missing") && explain_depth(mistake, node->next));
}

struct place hints_explain(const struct document *document, const char *text, struct error *error)
{
	const struct origin *origin = document_origin(document, error->node);
	struct mistake mistake = {document, text, error, document->fault};

	if (origin)
		mistake.place = error->at_key ? origin->key : origin->value;
	if (!(origin ? explain_node(&mistake, origin) : explain_syntax(&mistake)))
		add_hints(&mistake, origin);
	return mistake.place;
}
