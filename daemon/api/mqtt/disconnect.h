/*
 * Ends a connection so that the broker gets all that was published. A socket that is just closed
 * answers the broker's next message with a reset, and the broker then drops what it has not read.
 */
#pragma once

#include "api/mqtt/library.h"

/* Takes the handle. done runs on the loop when the broker has hung up, or after two seconds. */
void disconnect_start(struct mosquitto *handle, void (*done)(void *data), void *data);
