/* The readers of the configuration's sections, and what they share. */
#pragma once

#include "base/fields.h"
#include "config/config.h"
#include "config/document.h"

struct loader {
	struct config *config;
	const char *folder; /* where relative paths start */
	struct error *error;
	const struct document *document;
};

/* Each takes NULL for a section that was left out. */
void load_mqtt(struct loader *loader, const cJSON *node);
void load_http(struct loader *loader, const cJSON *node);
void load_buses(struct loader *loader, const cJSON *node);
/* Needs the buses' node, to point at a setting that a model does not allow. */
void load_displays(struct loader *loader, const cJSON *node, const cJSON *buses);

/* Checks an object whose keys are names, and returns how many it has. */
size_t load_names(struct loader *loader, const cJSON *node, size_t limit);
/* These take NULL, and return NULL or text that the configuration owns. */
const char *load_text(struct loader *loader, const cJSON *node);
const char *load_host(struct loader *loader, const cJSON *node);
const char *load_path(struct loader *loader, const cJSON *node, const char *folder);
/* A path that systemd's credentials may answer to. */
const char *load_credential_path(struct loader *loader, const cJSON *node);
/* Reads a secret from its key, which may be ${NAME}, or from the file that its other key names. */
const char *load_secret(struct loader *loader, struct fields *fields, const char *key,
			const char *file_key);
