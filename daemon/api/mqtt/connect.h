/*
 * One attempt to reach the broker, up to its CONNACK. It runs off the loop, because the library
 * blocks on name lookup and on loading certificates, and spins during a TLS handshake.
 */
#pragma once

#include <mosquitto.h>

#include "config/config.h"

/* The library would take in any size. MQTT 5 lets the broker hold back what is larger. */
enum {
	PACKET_MAX = 1024 * 1024
};

struct attempt;

/* done gets a connected handle, which it owns, or NULL and the reason. The attempt then is gone. */
struct attempt *
connect_start(const struct mqtt_config *config,
	      void (*done)(void *data, struct mosquitto *handle, const char *reason), void *data);
/* done will not be called. Takes NULL. */
void connect_abandon(struct attempt *attempt);

/* A failure of the library in words. code is errno as it was right after the call. */
const char *connect_explain(int result, int code);
