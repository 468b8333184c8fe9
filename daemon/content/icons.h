/* Small drawings that stand at the left of a matrix. */
#pragma once

#include <stdint.h>

#include "base/json.h"

enum {
	ICON_SIZE = 8
};

/* Starts zeroed, which is none. */
struct icon {
	uint8_t columns[ICON_SIZE]; /* with the top row in bit 0 */
	int width;
};

/* Takes a name, or rows as a bitmap has them. The node may be NULL. */
struct icon icon_read(const cJSON *node, struct error *error);
