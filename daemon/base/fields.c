#include "base/fields.h"

#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "base/text.h"

struct fields fields_open(const cJSON *object, const char *what, struct error *error)
{
	if (object && !cJSON_IsObject(object) && !cJSON_IsNull(object))
		refuse_value(error, object, "%s must hold keys and their values", what);
	return (struct fields){.object = object, .error = error};
}

static const cJSON *first_member(const struct fields *fields)
{
	return cJSON_IsObject(fields->object) ? fields->object->child : NULL;
}

/* Every message asks for dozens of keys. Most differ in their first letter, which is cheap to see.
 */
static bool same_key(const char *a, const char *b)
{
	return (*a | 0x20) == (*b | 0x20) && strcasecmp(a, b) == 0;
}

static bool is_known(const struct fields *fields, const char *key)
{
	for (size_t i = 0; i < fields->known_count; i++)
		if (same_key(fields->known[i], key))
			return true;
	return false;
}

bool fields_close(struct fields *fields)
{
	for (const cJSON *node = first_member(fields); node; node = node->next) {
		if (is_known(fields, node->string))
			continue;
		struct suggestion suggestion = {.wrong = node->string};
		char known[sizeof(fields->error->message)] = "";

		for (size_t i = 0; i < fields->known_count; i++) {
			suggestion_offer(&suggestion, fields->known[i]);
			text_append(known, sizeof(known), "%s%s", i ? ", " : "; this takes ",
				    fields->known[i]);
		}
		return refuse_key(fields->error, node, "unknown key \"%.40s\"%s", node->string,
				  suggestion.text[0] ? suggestion.text : known);
	}
	return !fields->error->kind;
}

const cJSON *fields_get(struct fields *fields, const char *key)
{
	const cJSON *found = NULL;

	if (!is_known(fields, key)) {
		assert(fields->known_count < COUNT(fields->known));
		fields->known[fields->known_count++] = key;
	}
	for (const cJSON *node = first_member(fields); node; node = node->next) {
		if (!same_key(node->string, key))
			continue;
		if (found)
			refuse_key(fields->error, node, "the key \"%s\" is repeated", key);
		found = node;
	}
	return found;
}

const cJSON *fields_require(struct fields *fields, const char *key)
{
	const cJSON *found = fields_get(fields, key);

	if (found)
		return found;
	for (const cJSON *node = first_member(fields); node; node = node->next) {
		struct suggestion suggestion = {.wrong = node->string};

		suggestion_offer(&suggestion, key);
		if (suggestion.text[0] && !is_known(fields, node->string) &&
		    suggestion.distance == 1)
			refuse_key(fields->error, node, "unknown key \"%.40s\"%s", node->string,
				   suggestion.text);
	}
	refuse_key(fields->error, fields->object, "the key \"%s\" is missing", key);
	return NULL;
}

const char *key_of(const cJSON *node)
{
	return node && node->string ? node->string : "an item";
}

const char *read_text(const cJSON *node, const char *fallback, struct error *error)
{
	const char *text = json_text(node);

	if (cJSON_IsNull(node))
		refuse_value(error, node, "%s has no value", key_of(node));
	else if (node && !text)
		refuse_value(error, node, "%s must be a single value", key_of(node));
	return text ? text : fallback;
}

bool parse_integer(const char *text, long long *result)
{
	AUTO_FREE char *trimmed = text_trim(text);
	const char *digits = trimmed;
	uint32_t sign = text_plain(text_next(&digits));
	char *end;

	if (sign != '-' && sign != '+')
		digits = trimmed;
	if (!isdigit((uint8_t)*digits))
		return false;
	errno = 0;
	long long value = strtoll(digits, &end, tolower(digits[1]) == 'x' ? 16 : 10);
	/* Templates write a whole number as 50.0; 1.000 might be a thousand. */
	if (errno || (*end && strcmp(end, ".0") != 0 && strcmp(end, ".00") != 0))
		return false;
	*result = sign == '-' ? -value : value;
	return true;
}

long long read_item(const cJSON *list, const cJSON *item, long long min, long long max,
		    struct error *error)
{
	const char *text = json_text(item);
	long long value;

	if (text && parse_integer(text, &value) && value >= min && value <= max)
		return value;
	refuse_value(error, item, "%s%s must be a whole number from %lld to %lld%s%.40s%s",
		     list == item ? "" : "each of ", key_of(list), min, max, text ? ", not \"" : "",
		     text ? text : "", text ? "\"" : "");
	return min;
}

long long read_integer(const cJSON *node, long long min, long long max, long long fallback,
		       struct error *error)
{
	return node ? read_item(node, node, min, max, error) : fallback;
}

bool parse_boolean(const char *text, bool *result)
{
	static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};

	for (size_t i = 0; text && i < COUNT(words); i++) {
		if (strcasecmp(text, words[i]) == 0) {
			*result = i % 2;
			return true;
		}
	}
	return false;
}

bool read_boolean(const cJSON *node, bool fallback, struct error *error)
{
	if (node && !parse_boolean(json_text(node), &fallback))
		refuse_value(error, node, "%s must be true or false", key_of(node));
	return fallback;
}

int read_choice(const cJSON *node, const char *const *choices, int fallback, struct error *error)
{
	const char *text = read_text(node, NULL, error);
	char all[320] = "";

	if (!text)
		return fallback;
	AUTO_FREE char *word = text_trim(text);
	for (int i = 0; choices[i]; i++)
		if (strcasecmp(word, choices[i]) == 0)
			return i;

	struct suggestion suggestion = {.wrong = word};
	for (int i = 0; choices[i]; i++) {
		suggestion_offer(&suggestion, choices[i]);
		text_append(all, sizeof(all), "%s%s",
			    i == 0	     ? ""
			    : choices[i + 1] ? ", "
					     : " or ",
			    choices[i]);
	}
	refuse_value(error, node, "%s must be %s, not \"%.40s\"%s", key_of(node), all, text,
		     suggestion.text);
	return fallback;
}

const char *fields_text(struct fields *fields, const char *key, const char *fallback)
{
	return read_text(fields_get(fields, key), fallback, fields->error);
}

int fields_integer(struct fields *fields, const char *key, int min, int max, int fallback)
{
	return (int)read_integer(fields_get(fields, key), min, max, fallback, fields->error);
}

bool fields_boolean(struct fields *fields, const char *key, bool fallback)
{
	return read_boolean(fields_get(fields, key), fallback, fields->error);
}

int fields_choice(struct fields *fields, const char *key, const char *const *choices, int fallback)
{
	return read_choice(fields_get(fields, key), choices, fallback, fields->error);
}

const cJSON *items_first(const cJSON *node)
{
	return cJSON_IsArray(node) ? node->child : node;
}

const cJSON *items_next(const cJSON *node, const cJSON *item)
{
	return item == node ? NULL : item->next;
}
