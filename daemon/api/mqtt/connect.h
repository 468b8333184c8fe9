/*
 * One attempt to reach the broker, up to its CONNACK. It runs off the loop, because the library
 * blocks on name lookup and on loading certificates, and spins during a TLS handshake.
 */
#pragma once

#include "api/mqtt/library.h"
#include "config/config.h"

/* A connected handle, and what the broker said as it let us in. */
struct connection {
	struct mosquitto *handle;
	usec keepalive;
	bool has_subscription_ids;
};

struct attempt;

/*
 * Without a status_topic it leaves no will. The library would take in any size, so it asks the
 * broker to drop what is larger than packet_max; only MQTT 5 can ask that.
 *
 * done gets a connection, whose handle it owns, or NULL and the reason. The attempt then is gone.
 */
struct attempt *connect_start(const struct mqtt_config *config, uint32_t packet_max,
			      void (*done)(void *data, const struct connection *connection,
					   const char *reason),
			      void *data);
/* done will not be called. Takes NULL. */
void connect_abandon(struct attempt *attempt);
