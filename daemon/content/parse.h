/* Reads content from a payload or from the configuration. */
#pragma once

#include "content/content.h"

/* Both leave nothing to free when they fail. */
bool content_from_payload(struct content *content, const char *payload, enum content_use use,
			  const struct settings *settings, struct error *error);
bool content_from_configuration(struct content *content, const cJSON *source,
				const struct settings *settings, struct error *error);
/* Checks a configured page. An error's node points into the source. */
bool content_check(const cJSON *source, const struct settings *settings, struct error *error);
