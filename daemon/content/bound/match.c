#include "content/bound/match.h"

#include <ctype.h>
#include <string.h>

#include "base/fields.h"
#include "base/take.h"
#include "base/text.h"
#include "content/decimal.h"
#include "content/numeral.h"

struct match_slot {
	char *key; /* NULL in a free slot */
	const char *text;
	const cJSON *node;
};

/* The ids 0e10 and 0e20 must not both be zero. An exponent comes with a point or a sign. */
static bool is_hexadecimal(const char *text)
{
	return strpbrk(text, "eE") && !text[strspn(text, DIGITS "eE")];
}

static void make_lower_case(char *text)
{
	for (; *text; text++)
		*text = (char)tolower((uint8_t)*text);
}

char *match_key(const char *text)
{
	char numeral[NUMERAL_SIZE];

	if (numeral_read(text, numeral) == NUMERAL_OK && !is_hexadecimal(text))
		return decimal_compute(numeral, NULL, NULL);
	char *key = text_trim(text);
	if (!strcasecmp(key, "true") || !strcasecmp(key, "false") || !strcasecmp(key, "null"))
		make_lower_case(key);
	return key;
}

bool match_equal(const char *a, const char *b)
{
	if (strcmp(a, b) == 0)
		return true;
	AUTO_FREE char *a_key = match_key(a), *b_key = match_key(b);
	return strcmp(a_key, b_key) == 0;
}

static char *slot_key(const char *text)
{
	char *key = match_key(text);

	make_lower_case(key);
	return key;
}

/* Equal keys follow each other in the order that they were written in. */
static struct match_slot *first_slot(const struct match_table *table, const char *key)
{
	return &table->slots[text_hash(key, strlen(key)) % table->size];
}

static struct match_slot *next_slot(const struct match_table *table, struct match_slot *slot)
{
	return slot + 1 < table->slots + table->size ? slot + 1 : table->slots;
}

static void add(struct match_table *table, const char *text, const cJSON *node)
{
	char *key = slot_key(text);
	struct match_slot *slot = first_slot(table, key);

	while (slot->key)
		slot = next_slot(table, slot);
	*slot = (struct match_slot){key, text, node};
}

void match_table_fill(struct match_table *table, const cJSON *node)
{
	const cJSON *member;

	if (!node)
		return;
	table->size = 2 * (size_t)cJSON_GetArraySize(node) + 3;
	table->slots = xcalloc(table->size, sizeof(*table->slots));
	if (cJSON_IsObject(node)) {
		cJSON_ArrayForEach (member, node)
			add(table, member->string, member);
		return;
	}
	for (const cJSON *item = items_first(node); item; item = items_next(node, item))
		add(table, json_text(item), item);
}

const cJSON *match_table_find(const struct match_table *table, const char *text)
{
	if (!table->size)
		return NULL;
	AUTO_FREE char *key = slot_key(text), *trimmed = text_trim(text);
	const cJSON *found = NULL;

	for (struct match_slot *slot = first_slot(table, key); slot->key;
	     slot = next_slot(table, slot)) {
		if (strcmp(slot->text, trimmed) == 0)
			return slot->node;
		if (!found && strcmp(slot->key, key) == 0)
			found = slot->node;
	}
	return found;
}

void match_table_free(struct match_table *table)
{
	for (size_t i = 0; i < table->size; i++)
		free(table->slots[i].key);
	free(table->slots);
}
