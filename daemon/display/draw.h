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

/* In these two, a module that a command drew takes only the light. */
void draw_strip(struct panel *panel, struct light light, const struct strip *strip, int step);
void draw_mark(struct panel *panel, struct light light);
/* The modules keep what they show, and take only the light. */
void draw_light(struct panel *panel, struct light light);
/* Hands that module, or EVERY_MODULE, to a command or takes it back. */
void draw_by_command(struct panel *panel, int module, bool by_command);

/* Returns when its picture next changes. */
usec draw_self_test(struct panel *panel, struct light light, const struct self_test *test,
		    usec now);
usec self_test_end(const struct self_test *test);
