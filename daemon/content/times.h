/* Clocks and spans of time. Each function returns for how long its text holds, or NEVER. */
#pragma once

#include "content/draft.h"

/* In local time. One that ticks gets a restless strip if it shows seconds. */
usec times_set_clock(struct draft *draft, const char *format, usec wall, bool ticks);
/* Rounded down. */
usec times_set_elapsed(struct draft *draft, usec span);
/* Rounded up. */
usec times_set_left(struct draft *draft, usec left);
