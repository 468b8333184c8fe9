/* The installation of one run: its bus, its displays and their configured pages. */
#pragma once

#include "reader.h"
#include "sensor.h"

enum {
	SENSORS = 2
};

extern struct sensor sensors[DISPLAYS][SENSORS];

/* After wire_reset() and reader_begin(). */
void site_draw(void);
/* Edits the configuration, as before a reload. */
void site_edit(int display);
const char *site_yaml(void);

int site_any_display(void);
/* About how many digits fit. */
int site_room(int display);
