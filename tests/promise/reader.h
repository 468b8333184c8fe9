/* Watches the displays on the wire, and holds what they show against their ledgers. */
#pragma once

#include "watch.h"

enum {
	DISPLAYS = 2
};

extern struct watch watches[DISPLAYS];

/* After wire_reset(). */
void reader_begin(void);
/* Adds what the accounts met to the story's tallies. */
void reader_end(void);

/* Gives a display other modules, or none. Those that leave every display must go blank. */
void reader_move(int display, const int *modules, int count);
/* Something came that may cut a pass, even if the one before was cut. */
void reader_excuse(int display);
/* Whether some display shows part of a pass of digits. */
bool reader_sees_pass(void);

void reader_stopping(void);
/* Judges what the stop left. */
void reader_stopped(void);
/* A new process starts, after a stop or a crash. */
void reader_starting(void);
