/* The format of saved state. docs/saved-state.md describes it; every version must stay readable. */
#pragma once

#include "display/hub.h"

enum {
	SNAPSHOT_VERSION = 2
};

/*
 * boot tells one start of the machine from the next. The values of bound pages are left out
 * unless the hub is stopping, as only then are they known to be the last. The caller frees.
 */
char *snapshot_write(const struct hub *hub, const char *boot);
/* Whether the hub holds anything that only a stop would write. */
bool snapshot_needs_stop(const struct hub *hub);
/* For a hub that has not started, or NULL to check only. Restores nothing if it refuses. */
bool snapshot_read(struct hub *hub, const char *text, const char *boot, struct error *error);
