/* Reads content from a payload, from the configuration, or from a bound value. */
#pragma once

#include "content/content.h"

/* Both leave nothing to free when they fail. */
bool content_from_payload(struct content *content, const char *payload, enum content_use use,
			  const struct settings *settings, struct error *error);
bool content_from_configuration(struct content *content, const cJSON *source,
				const struct settings *settings, struct error *error);
/* Checks a configured page. An error's node points into the source. */
bool content_check(const cJSON *source, const struct settings *settings, struct error *error);
/* Gives a bound page its value: a number if it reads as one. On failure it has no value. */
bool content_set_value(struct content *content, const char *value, bool as_text,
		       struct error *error);
