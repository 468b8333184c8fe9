/* One seeded sequence of operations, on the board that the seed picks. */
#pragma once

#include "module.h"

const struct board *script_board(uint64_t seed);
/* The result is in the story. */
void script_run(uint64_t seed, bool is_told);
