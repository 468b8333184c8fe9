#include "content/bound/condition.h"

#include <string.h>

#include "content/bound/quantity.h"
#include "content/decimal.h"

static bool is_less(const char *a, const char *b)
{
	AUTO_FREE char *difference = decimal_compute(b, "-1", a);

	return *difference == '-';
}

static void read_values(struct match_table *table, const cJSON *node, struct error *error)
{
	if (node && !items_first(node))
		refuse_value(error, node, "%s is an empty list", node->string);
	for (const cJSON *item = items_first(node); item; item = items_next(node, item))
		read_text(item, NULL, error);
	if (!error->kind)
		match_table_fill(table, node);
}

void condition_read(struct condition *condition, struct fields *fields)
{
	struct error *error = fields->error;

	read_values(&condition->is, fields_get(fields, "is"), error);
	read_values(&condition->is_not, fields_get(fields, "not"), error);
	condition->above = read_numeral(fields_get(fields, "above"), error);
	condition->below = read_numeral(fields_get(fields, "below"), error);
	if (condition->above && condition->below && !is_less(condition->above, condition->below))
		refuse_value(error, fields_get(fields, "below"),
			     "no number is both above %.40s and below %.40s", condition->above,
			     condition->below);
}

static bool lists(const struct match_table *table, const char *value)
{
	AUTO_FREE char *figure = table->size ? quantity_figure(value) : NULL;

	return figure && (match_table_find(table, value) || match_table_find(table, figure));
}

bool condition_holds(const struct condition *condition, const char *value, char **unit,
		     struct error *error)
{
	char numeral[NUMERAL_SIZE];

	if (lists(&condition->is_not, value) ||
	    (condition->is.size ? !lists(&condition->is, value) : quantity_is_missing(value)))
		return false;
	if (!condition->above && !condition->below)
		return true;
	return quantity_read(value, numeral, unit, error) &&
	       (!condition->above || is_less(condition->above, numeral)) &&
	       (!condition->below || is_less(numeral, condition->below));
}

void condition_free(struct condition *condition)
{
	match_table_free(&condition->is);
	match_table_free(&condition->is_not);
	free(condition->above);
	free(condition->below);
}
