#include "content/bound/following.h"

#include <string.h>

#include "base/text.h"

enum {
	FORMAT_MAX = 255
};

const char *const role_names[ROLE_COUNT] = {
	[ROLE_VALUE] = "topic", [ROLE_SHOW_IF] = "show_if", [ROLE_VALID_IF] = "valid_if"};

static const struct {
	const char *name;
	enum value_kind kind;
} kinds[] = {
	{"number", AS_NUMBER},	   {"text", AS_TEXT},		{"bar", AS_BAR},
	{"duration", AS_DURATION}, {"countdown", AS_COUNTDOWN}, {"time", AS_TIME},
};

const cJSON *following_key(const cJSON *source)
{
	const cJSON *key = NULL;

	for (int role = 0; role < ROLE_COUNT && !key; role++)
		key = cJSON_GetObjectItem(source, role_names[role]);
	return key;
}

static enum value_kind read_kind(struct fields *fields)
{
	const char *names[COUNT(kinds) + 1] = {0};

	for (size_t i = 0; i < COUNT(kinds); i++)
		names[i] = kinds[i].name;
	int index = fields_choice(fields, "as", names, -1);
	return index < 0 ? AS_IT_READS : kinds[index].kind;
}

static void read_value_keys(struct following *following, struct fields *fields)
{
	struct binding *binding = &following->bindings[ROLE_VALUE];
	struct error *error = fields->error;

	binding_read(binding, fields);
	following->map = fields_get(fields, "map");
	following->as = read_kind(fields);
	const cJSON *format = fields_get(fields, "format");

	if (binding->path || binding->where || following->map || following->as != AS_IT_READS)
		fields_require(fields, "topic");
	binding->takes_json = following->as == AS_TEXT && !binding->path;
	following->format = read_text(format, "%H:%M", error);
	if (format && following->as != AS_TIME)
		refuse_key(error, format, "format goes only with as: time");
	if (!strchr(following->format, '%') || strlen(following->format) > FORMAT_MAX)
		refuse_value(
			error, format,
			"format must be a strftime format of up to %d bytes, such as \"%%H:%%M\"",
			FORMAT_MAX);
	check_table(following->map, error);
	if (!error->kind)
		match_table_fill(&following->map_table, following->map);
}

static void read_condition(struct following *following, enum role role, const cJSON *node,
			   struct error *error)
{
	const struct binding *own = &following->bindings[ROLE_VALUE];
	struct binding *binding = &following->bindings[role];
	struct fields fields = fields_open(node, role_names[role], error);

	if (cJSON_IsNull(node))
		refuse_key(error, node, "%s needs a condition, such as {above: 50}", node->string);
	binding_read(binding, &fields);
	following->conditions[role] = xcalloc(1, sizeof(struct condition));
	condition_read(following->conditions[role], &fields);
	if (fields_close(&fields) && !binding->topic && !own->topic)
		refuse_key(error, node, "%s needs a topic, as the page has none", node->string);
	if (!binding->topic)
		*binding = (struct binding){own->topic, binding->path ? binding->path : own->path,
					    binding->where ? binding->where : own->where};
	if (binding_hash(binding) == binding_hash(own))
		*binding = (struct binding){0};
}

struct following *following_read(struct fields *fields)
{
	struct following *following = xcalloc(1, sizeof(*following));

	read_value_keys(following, fields);
	for (int role = 0; role < ROLE_COUNT; role++) {
		const cJSON *node = fields_get(fields, role_names[role]);

		if (node && role != ROLE_VALUE)
			read_condition(following, role, node, fields->error);
	}
	if (following_key(fields->object))
		return following;
	following_free(following);
	return NULL;
}

void following_take_number_key(struct following *following, const cJSON *key, struct error *error)
{
	enum value_kind as = following->as;
	bool converts = !strcasecmp(key->string, "scale") || !strcasecmp(key->string, "offset");

	following->has_number_keys = true;
	if (as == AS_IT_READS || as == AS_NUMBER || (converts && as != AS_TEXT))
		return;
	for (size_t i = 0; i < COUNT(kinds); i++)
		if (kinds[i].kind == as)
			refuse_key(error, key, "%s does not go with as: %s", key->string,
				   kinds[i].name);
}

enum role following_source(const struct following *following, enum role role)
{
	return following->bindings[role].topic ? role : ROLE_VALUE;
}

enum role following_main_role(const struct following *following)
{
	if (following_is_bound(following))
		return ROLE_VALUE;
	return following->conditions[ROLE_SHOW_IF] ? ROLE_SHOW_IF : ROLE_VALID_IF;
}

bool following_is_bound(const struct following *following)
{
	return following && following->bindings[ROLE_VALUE].topic;
}

void following_free(struct following *following)
{
	if (!following)
		return;
	for (int role = 0; role < ROLE_COUNT; role++) {
		if (following->conditions[role])
			condition_free(following->conditions[role]);
		free(following->conditions[role]);
	}
	match_table_free(&following->map_table);
	free(following);
}
