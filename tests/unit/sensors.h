/* For tests of pages that follow topics. They act on the display d. */
#pragma once

#include "rig.h"

/* With a broker, and everything under api/ open to browsing. */
#define PAGES(pages) "mqtt: {browse: api/#}\n" ONE_DISPLAY("pages: {" pages "}")

/* The page's whole text; "out" while it is not in the rotation, and "gone" if there is none. */
const char *page_text(const char *name);
/* Its problem, or "". */
const char *page_problem(const char *name);
#define assert_problem(name, part)                                                               \
	do {                                                                                     \
		if (!*(part) ? *page_problem(name) : !strstr(page_problem(name), part))          \
			fail_msg("the problem is \"%s\", not \"%s\"", page_problem(name), part); \
	} while (0)

/* Starts a hub from a saved state. */
void start_from(const char *yaml, const char *saved, const char *boot);
/* Stops cleanly, stays away for that long, and starts again. */
void restart(const char *yaml, usec away);
/* The same from a save that was made while it ran. */
void crash(const char *yaml, usec away);
