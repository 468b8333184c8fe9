/* One line with its modules. It judges the gaps, and knows how much time the daemon has had. */
#pragma once

#include "module.h"
#include "plug.h"

enum {
	WIRE_MODULES = 32
};

struct wire {
	const struct board *board;
	int chips; /* in a chain */
	bool upside_down, reverse;
	micros slowest_gap; /* that the configuration asks for, or 0 */
	bool unplugged;
	int missing; /* the one module that does not answer, or -1 */
	struct module modules[WIRE_MODULES];

	/*
	 * Clocks that stand while the daemon cannot draw: idle counts while the line is free, and
	 * chance adds a little of the time that it is busy, so that no queue is an excuse for long.
	 */
	micros idle, chance;
	/* Whatever was asked before this time must be visible by now. */
	micros settled;
	micros held_up_until;
	bool is_lost; /* the daemon has met the fault, and need not have tried again since it ended
		       */

	/* Called when time has passed, before a module's picture is frozen, and after frames. */
	void (*on_time)(void);
	void (*on_freeze)(int module);
	void (*on_picture)(void);
	void (*on_loss)(int module); /* -1 for all */
};

extern struct wire wire;

void wire_reset(const struct board *board);
/* Ends every fault. Modules that were known to be lost may have lost their power too. */
void wire_mend(bool power_was_cut);
/* What the modules show side by side, as they are mounted. */
void wire_look(const int *modules, int count, struct sight *sight);
