/* Sets the pictures that a panel should show. Only the view calls these. A NULL strip is blank. */
#pragma once

#include "bus/queue.h"
#include "content/layout.h"
#include "display/light.h"

struct self_test {
	char name[NAME_SIZE]; /* of the display, to identify it; empty for the test pattern */
	int module;
	usec began;
};

void draw_strip(struct panel *panel, struct light light, const struct strip *strip, int step);
/* The same for a strip that stands, but a module that a command drew takes only the light. */
void draw_around_commands(struct panel *panel, struct light light, const struct strip *strip);
/* The modules keep what they show, and take only the light. */
void draw_light(struct panel *panel, struct light light);
/* Notes that a command draws on that module, or on EVERY_MODULE. */
void draw_by_command(struct panel *panel, int module);

/* Returns when its picture next changes. */
usec draw_self_test(struct panel *panel, struct light light, const struct self_test *test,
		    usec now);
usec self_test_end(const struct self_test *test);
