/* What show_if and valid_if ask of a value. */
#pragma once

#include "base/fields.h"
#include "content/bound/match.h"

/* Starts zeroed. */
struct condition {
	struct match_table is, is_not;
	char *above, *below; /* numerals, or NULL */
};

void condition_read(struct condition *condition, struct fields *fields);
/*
 * For a no-value word it holds only if is lists that word. unit is as for quantity_read(). The
 * error says if above or below got something that they cannot compare.
 */
bool condition_holds(const struct condition *condition, const char *value, char **unit,
		     struct error *error);
void condition_free(struct condition *condition);
