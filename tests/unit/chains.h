/* Many modules on several fake wires. Displays are numbered through, bus after bus. */
#pragma once

#include "rig.h"

enum {
	BUSES = 3
};

extern const int bauds[BUSES];

int uid_of(int index);
/* Of one picture and its gap. */
usec frame_time(int baud);

/* A configuration, where first_baud is an index into bauds. The caller frees. */
char *chains(int buses, int modules, int first_baud, const char *keys);
void run_chains(int buses, int modules, int first_baud, const char *keys);

void set_number(size_t display, int number);
bool shows(int bus, int index, int number);
/* Keeps the first displays dirty for that long. */
void saturate(int modules, usec time);
