#include "config/load.h"

#include <errno.h>
#include <libgen.h>
#include <string.h>

#include "base/decode.h"
#include "base/file.h"
#include "config/hints.h"
#include "config/sections.h"

enum {
	CONFIG_MAX = 1024 * 1024
};

static void load_state_file(struct loader *loader, const cJSON *node)
{
	const char *variable = getenv("STATE_DIRECTORY");
	/* systemd lists several folders with colons between them. */
	AUTO_FREE char *folder =
		variable && *variable ? xstrndup(variable, strcspn(variable, ":")) : NULL;
	struct config *config = loader->config;

	if (node)
		config->state_file = load_path(loader, node, folder ? folder : loader->folder);
	else if (folder)
		config->state_file = config_own(config, xformat("%s/state.json", folder));
}

static bool load_root(struct loader *loader, const cJSON *root)
{
	struct fields fields = fields_open(root, "the configuration", loader->error);
	const cJSON *mqtt = fields_get(&fields, "mqtt"), *http = fields_get(&fields, "http");
	const cJSON *buses = fields_get(&fields, "buses");
	const cJSON *displays = fields_get(&fields, "displays");
	const cJSON *state_file = fields_get(&fields, "state_file");

	/* More likely a file caught while it is being written than a wish for no displays. */
	if (!root)
		return refuse(loader->error, ERROR_INVALID, "the configuration is empty");
	if (!fields_close(&fields))
		return false;
	load_mqtt(loader, mqtt);
	load_http(loader, http);
	load_state_file(loader, state_file);
	load_buses(loader, buses);
	load_displays(loader, displays, buses);
	return !loader->error->kind;
}

struct config *config_parse(const char *path, const void *bytes, size_t length, struct error *error)
{
	struct error cause = {0};
	struct document document = {.fault = {1, 1}};
	AUTO_FREE char *text = text_decode(bytes, length, &cause);
	AUTO_FREE char *copy = xstrdup(path);
	const char *folder = dirname(copy);
	AUTO_FREE char *absolute = realpath(folder, NULL);
	struct loader loader = {xcalloc(1, sizeof(struct config)), absolute ? absolute : folder,
				&cause, &document};

	if (text && document_parse(&document, text, &cause) && load_root(&loader, document.root)) {
		loader.config->document = document.root;
		document.root = NULL;
	} else {
		struct place place = hints_explain(&document, text ? text : "", &cause);

		refuse(error, cause.kind, "%s:%zu:%zu: %s", path, place.line, place.column,
		       cause.message);
		config_free(loader.config);
		loader.config = NULL;
	}
	document_free(&document);
	return loader.config;
}

struct config *config_load(const char *path, struct error *error)
{
	AUTO_FREE char *bytes = NULL;
	size_t length;
	int code = file_read(path, CONFIG_MAX, &bytes, &length);

	if (!code)
		return config_parse(path, bytes, length, error);
	refuse(error, ERROR_INVALID, "%s:1:1: cannot read the configuration: %s", path,
	       code == EFBIG ? "it is larger than 1 MiB" : strerror(code));
	return NULL;
}
