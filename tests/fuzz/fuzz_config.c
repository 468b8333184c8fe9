#include <errno.h>

#include "base/file.h"
#include "config/load.h"
#include "fuzz.h"

/* Takes the place of the real one, so that a made-up password_file opens nothing. */
int file_read(const char *path, size_t limit, char **bytes, size_t *length)
{
	*bytes = NULL;
	*length = 0;
	return ENOENT;
}

/* Long gaps would only make the stop take long. */
static bool can_run(const struct config *config)
{
	for (size_t i = 0; i < config->bus_count; i++)
		if (config->buses[i].type != PORT_VIRTUAL || config->buses[i].gap > SECOND / 10 ||
		    config->buses[i].baud < 2400)
			return false;
	return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
	struct error error = {0};
	struct config *config = config_parse("/nowhere/fuzz.yaml", bytes, length, &error);

	if (config && can_run(config)) {
		fuzz_begin(0, "room: {topic: t}");
		hub_start(&hub);
		hub_configure(&hub, config);
		hub_start(&hub);
		fuzz_end();
	}
	config_free(config);
	return 0;
}
