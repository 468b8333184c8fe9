/* Why a connection or a subscription failed, in words that a user can act on. */
#pragma once

#include <stdbool.h>

/*
 * These take what a call into libmosquitto returned, and errno as it was right after. Its versions
 * differ in what they return for a bad packet, so only the network's failures are told apart.
 */
bool failure_is_network(int result, int code);
const char *reason_of_failure(int result, int code);

/* These take the code that a broker sent. */
const char *reason_of_connack(int code);
/* NULL for a code that tells of no fault. */
const char *reason_of_disconnect(int code);
const char *reason_of_suback(int code);

#define HUNG_UP "the broker closed the connection"
#define NO_ANSWER "the broker does not answer"
#define DISCONNECTED "the broker ended the connection: %s"
