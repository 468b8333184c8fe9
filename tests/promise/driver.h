/* The product on the fake clock, with the wire for its ports. Only driver.c includes its headers.
 */
#pragma once

#include "story.h"

enum request {
	REQUEST_SET_PAGE,
	REQUEST_REMOVE_PAGE,
	REQUEST_NOTIFY,
	REQUEST_DISMISS,
	REQUEST_LIGHT,
	REQUEST_COMMAND,
	REQUEST_PUBLISH, /* the name is a topic */
};

/* A new computer, with no saved state. A rough one has late timers, slow writes and USB. */
void driver_begin(bool is_rough);
void driver_end(void);

/* Starts the daemon, or has it reload. */
void driver_configure(const char *yaml);
void driver_stop(void);
void driver_crash(void);
/* Returns false if the daemon refuses. */
bool driver_request(enum request request, const char *display, const char *name,
		    const char *payload);

void driver_run(micros time);
/* Lets time pass in which the daemon does nothing. */
void driver_stall(micros time);
/* As when the adapter is pulled out. */
void driver_unplug(void);
