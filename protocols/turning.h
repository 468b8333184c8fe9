/* For boards that may be mounted or wired another way round. */
#pragma once

#include "protocols/frame.h"

/* A model that turns pictures starts its table of options with these. */
enum {
	OPTION_UPSIDE_DOWN,
	OPTION_MIRROR,
	OPTION_TRANSPOSE,
	TURNING_OPTIONS
};

#define UPSIDE_DOWN_OPTION                                        \
	[OPTION_UPSIDE_DOWN] = {"upside_down", PARAMETER_BOOLEAN, \
				.help = "The display is mounted upside down", .optional = true}
#define MATRIX_OPTIONS                                                                     \
	[OPTION_MIRROR] = {"mirror", PARAMETER_BOOLEAN,                                    \
			   .help = "Flip each 8x8 block left to right", .optional = true}, \
	[OPTION_TRANSPOSE] = {"transpose", PARAMETER_BOOLEAN,                              \
			      .help = "Swap the rows and columns of each 8x8 block",       \
			      .optional = true}

enum {
	BLOCK_SIDE = 8,
	MATRIX_STEP_MS = 40
};

/* A module's cells as its own board has them, before and after a change. */
struct turned {
	uint32_t last[PICTURE_CELLS], next[PICTURE_CELLS];
};

/* Takes the changes of all modules, as an upturned point belongs to the cell after it. */
struct turned turn_module(const struct change *changes, int module);
/* Returns NULL, or why the board cannot take these options. */
const char *turning_check(const struct settings *settings);
