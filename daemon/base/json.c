#include "base/json.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

#define DIGITS "0123456789"

/*
 * A first pass checks the tokens that cJSON is lax about, and hides each number behind a 0 of the
 * same length. cJSON then checks the structure, and the numbers are put back in order.
 */
struct scan {
	const char *text;
	char *masked;
	enum json_rules rules;
	struct error *error;
	const char **numbers; /* where each starts; NULL for a nan */
	size_t count, room, restored;
};

void json_init(void)
{
	cJSON_InitHooks(&(cJSON_Hooks){xmalloc, free});
}

static bool malformed(struct scan *scan, const char *at, const char *what)
{
	return refuse(scan->error, ERROR_MALFORMED, "bad JSON at byte %td: %s", at - scan->text + 1,
		      what);
}

/* The length of the JSON number at the start of the text, or 0. */
static size_t number_length(const char *text)
{
	const char *at = text + (*text == '-');
	size_t digits = strspn(at, DIGITS);

	if (digits == 0 || (digits > 1 && *at == '0'))
		return 0;
	at += digits;
	if (*at == '.' && isdigit((uint8_t)at[1]))
		at += 1 + strspn(at + 1, DIGITS);
	if (*at == 'e' || *at == 'E') {
		const char *exponent = at + 1 + (at[1] == '+' || at[1] == '-');

		if (isdigit((uint8_t)*exponent))
			at = exponent + strspn(exponent, DIGITS);
	}
	return at - text;
}

bool json_is_number(const char *text)
{
	return *text && number_length(text) == strlen(text);
}

/* The UTF-16 unit that a \u escape at the start of the text stands for, or -1. */
static long escaped_unit(const char *text)
{
	char digits[5] = "";

	if (strncmp(text, "\\u", 2) != 0)
		return -1;
	memcpy(digits, text + 2, strnlen(text + 2, 4));
	return strspn(digits, DIGITS "abcdefABCDEF") == 4 ? strtol(digits, NULL, 16) : -1;
}

/* Steps from a backslash to the last character of its escape. */
static bool scan_escape(struct scan *scan, const char **position)
{
	static const char replacement[4] = {'F', 'F', 'F', 'D'};
	const char *at = *position;
	long unit = escaped_unit(at);

	if (unit < 0) {
		++*position;
		return (at[1] && strchr("\"\\/bfnrt", at[1])) ||
		       malformed(scan, at + 1, "not a valid escape");
	}
	bool pair = (unit & 0xFC00) == 0xD800 && (escaped_unit(at + 6) & 0xFC00) == 0xDC00;
	*position += pair ? 11 : 5;
	if (pair || (unit && (unit & 0xF800) != 0xD800))
		return true;
	if (scan->rules == JSON_STRICT)
		return malformed(scan, at + 1,
				 unit ? "half of a surrogate pair" : "text cannot hold \\u0000");
	/* Cutting the text here, or leaving this out, would turn it into another key or number. */
	memcpy(scan->masked + (at - scan->text) + 2, replacement, sizeof(replacement));
	return true;
}

static bool scan_string(struct scan *scan, const char **position)
{
	const char *at = *position + 1;

	for (; *at != '"'; at++) {
		if (!*at)
			return malformed(scan, *position, "this string never ends");
		if ((uint8_t)*at < ' ')
			return malformed(scan, at, "a control character must be escaped");
		if (*at == '\\' && !scan_escape(scan, &at))
			return false;
	}
	*position = at + 1;
	return true;
}

static bool is_word(const char *at, size_t length, const char *word)
{
	return length == strlen(word) && strncmp(at, word, length) == 0;
}

static bool is_not_a_number(const char *at, size_t length)
{
	size_t sign = *at == '-' || *at == '+';

	at += sign;
	length -= sign;
	return (length == 3 && (!strncasecmp(at, "nan", 3) || !strncasecmp(at, "inf", 3))) ||
	       (length == 8 && !strncasecmp(at, "infinity", 8));
}

static bool scan_word(struct scan *scan, const char **position)
{
	const char *at = *position;
	size_t length = strcspn(at, " \t\r\n,:[]{}\"");
	bool number = number_length(at) == length;

	*position += length;
	if (is_word(at, length, "true") || is_word(at, length, "false") ||
	    is_word(at, length, "null"))
		return true;
	if (!number && !is_not_a_number(at, length))
		return malformed(scan, at, "not a number, and text needs double quotes");

	if (scan->count == scan->room) {
		scan->room = 2 * scan->room + 16;
		scan->numbers = xresize(scan->numbers, scan->room, sizeof(*scan->numbers));
	}
	scan->numbers[scan->count++] = number ? at : NULL;
	memset(scan->masked + (at - scan->text), ' ', length);
	scan->masked[at - scan->text] = '0';
	return true;
}

static bool scan_tokens(struct scan *scan)
{
	size_t deep_start = 0, count_before_deep = 0;
	int depth = 0;

	for (const char *at = scan->text; *at;) {
		if (!strchr(" \t\r\n,:[]{}", *at)) {
			if (!(*at == '"' ? scan_string(scan, &at) : scan_word(scan, &at)))
				return false;
			continue;
		}
		size_t offset = at - scan->text;

		if ((*at == '{' || *at == '[') && depth++ == NESTING_MAX) {
			if (scan->rules == JSON_STRICT)
				return malformed(scan, at, "nested more than 32 deep");
			deep_start = offset + 1;
			count_before_deep = scan->count;
		} else if ((*at == '}' || *at == ']') && --depth == NESTING_MAX) {
			memset(scan->masked + deep_start, ' ', offset - deep_start);
			scan->count = count_before_deep;
		}
		at++;
	}
	return true;
}

static bool restore_numbers(struct scan *scan, cJSON *node)
{
	if (cJSON_IsNumber(node) && scan->restored < scan->count) {
		const char *number = scan->numbers[scan->restored++];

		node->type = number ? cJSON_Raw : cJSON_NULL;
		node->valuestring = number ? xstrndup(number, number_length(number)) : NULL;
	}
	const cJSON *repeated = scan->rules == JSON_STRICT ? json_repeated_key(node) : NULL;
	if (repeated)
		return refuse(scan->error, ERROR_MALFORMED, "the key \"%.40s\" is repeated",
			      repeated->string);
	for (cJSON *child = node->child; child; child = child->next)
		if (!restore_numbers(scan, child))
			return false;
	return true;
}

cJSON *json_parse(const char *text, enum json_rules rules, struct error *error)
{
	struct scan scan = {.text = text, .masked = xstrdup(text), .rules = rules, .error = error};
	const char *end = scan.masked;
	cJSON *tree = NULL;

	if (scan_tokens(&scan)) {
		tree = cJSON_ParseWithOpts(scan.masked, &end, true);
		if (!tree) {
			malformed(&scan, text + (end - scan.masked),
				  *end ? "this does not belong here" : "it ends too soon");
		} else if (!restore_numbers(&scan, tree)) {
			cJSON_Delete(tree);
			tree = NULL;
		}
	}
	free(scan.masked);
	free(scan.numbers);
	return tree;
}

char *json_finish(cJSON *tree)
{
	char *text = cJSON_PrintBuffered(tree, 512, false);

	cJSON_Delete(tree);
	return text;
}

const char *json_text(const cJSON *node)
{
	if (cJSON_IsBool(node))
		return cJSON_IsTrue(node) ? "true" : "false";
	return cJSON_IsString(node) || cJSON_IsRaw(node) ? node->valuestring : NULL;
}

struct member {
	const cJSON *node;
	size_t index;
};

static int compare_members(const void *left, const void *right)
{
	const struct member *a = left, *b = right;
	int order = strcmp(a->node->string, b->node->string);

	return order ? order : (a->index > b->index) - (a->index < b->index);
}

const cJSON *json_repeated_key(const cJSON *object)
{
	if (!cJSON_IsObject(object) || !object->child || !object->child->next)
		return NULL;

	struct member *members = xcalloc(cJSON_GetArraySize(object), sizeof(*members));
	const cJSON *repeated = NULL;
	size_t count = 0;

	for (const cJSON *node = object->child; node; node = node->next, count++)
		members[count] = (struct member){node, count};
	qsort(members, count, sizeof(*members), compare_members);
	for (size_t i = 1; i < count && !repeated; i++)
		if (strcmp(members[i - 1].node->string, members[i].node->string) == 0)
			repeated = members[i].node;
	free(members);
	return repeated;
}

/* cJSON's own numbers are doubles, and slow to print. */
static cJSON *integer(long long value)
{
	char text[24], *first = text + sizeof(text) - 1;

	/* By hand, as snprintf() took an eighth of the time for a state. */
	*first = 0;
	for (long long rest = value; rest || !*first; rest /= 10)
		*--first = (char)('0' + llabs(rest % 10));
	if (value < 0)
		*--first = '-';
	return cJSON_CreateRaw(first);
}

static cJSON *add(cJSON *object, const char *key, cJSON *member)
{
	cJSON_AddItemToObjectCS(object, key, member);
	return member;
}

cJSON *json_add_object(cJSON *object, const char *key)
{
	return add(object, key, cJSON_CreateObject());
}

cJSON *json_add_array(cJSON *object, const char *key)
{
	return add(object, key, cJSON_CreateArray());
}

void json_add_boolean(cJSON *object, const char *key, bool value)
{
	add(object, key, cJSON_CreateBool(value));
}

void json_add_integer(cJSON *object, const char *key, long long value)
{
	add(object, key, integer(value));
}

void json_add_text(cJSON *object, const char *key, const char *text)
{
	add(object, key, text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

void json_add_format(cJSON *object, const char *key, const char *format, ...)
{
	char text[1024];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	json_add_text(object, key, text);
}

cJSON *json_push_object(cJSON *array)
{
	cJSON *object = cJSON_CreateObject();

	cJSON_AddItemToArray(array, object);
	return object;
}

void json_push_text(cJSON *array, const char *text)
{
	cJSON_AddItemToArray(array, cJSON_CreateString(text));
}

void json_push_integer(cJSON *array, long long value)
{
	cJSON_AddItemToArray(array, integer(value));
}
