#include "api/mqtt/reasons.h"

#include <errno.h>
#include <string.h>

#include "api/mqtt/library.h"

/* The library reports any end of a TLS connection as EPROTO. */
static bool is_hang_up(int result, int code)
{
	if (result == MOSQ_ERR_ERRNO)
		return code == 0 || code == ECONNRESET || code == EPIPE || code == EPROTO;
	return result == MOSQ_ERR_SUCCESS || result == MOSQ_ERR_NO_CONN ||
	       result == MOSQ_ERR_CONN_LOST || result == MOSQ_ERR_TLS;
}

bool failure_is_network(int result, int code)
{
	return result == MOSQ_ERR_EAI || (result == MOSQ_ERR_ERRNO && !is_hang_up(result, code));
}

const char *reason_of_failure(int result, int code)
{
	if (is_hang_up(result, code))
		return HUNG_UP;
	switch (result) {
	case MOSQ_ERR_ERRNO:
		return code == ECONNREFUSED ? "connection refused" : strerrordesc_np(code);
	case MOSQ_ERR_EAI:
		return "cannot look up the host";
	case MOSQ_ERR_NOMEM:
		return "the broker sent a message that does not fit in memory";
	case MOSQ_ERR_OVERSIZE_PACKET:
		return "a topic is longer than the broker allows";
	default:
		return "the broker sent something that is not MQTT";
	}
}

const char *reason_of_connack(int code)
{
	switch (code) {
	case CONNACK_REFUSED_BAD_USERNAME_PASSWORD:
	case CONNACK_REFUSED_NOT_AUTHORIZED:
	case MQTT_RC_BAD_USERNAME_OR_PASSWORD:
	case MQTT_RC_NOT_AUTHORIZED:
		return "not authorized: check the username and password";
	case CONNACK_REFUSED_IDENTIFIER_REJECTED:
		return "the broker refuses the client_id, or so long a keepalive";
	case MQTT_RC_RETAIN_NOT_SUPPORTED:
		return "the broker does not allow retained messages, which glyphd needs";
	default:
		return code < MQTT_RC_UNSPECIFIED ? mosquitto_connack_string(code)
						  : mosquitto_reason_string(code);
	}
}

const char *reason_of_disconnect(int code)
{
	if (code == MQTT_RC_SESSION_TAKEN_OVER)
		return "session taken over by another client with the same client_id";
	return code < MQTT_RC_UNSPECIFIED ? NULL : mosquitto_reason_string(code);
}

const char *reason_of_suback(int code)
{
	/* MQTT 3.1.1 has no other code. */
	if (code == MQTT_RC_UNSPECIFIED || code == MQTT_RC_NOT_AUTHORIZED)
		return "check its access rules";
	return code < MQTT_RC_UNSPECIFIED ? NULL : mosquitto_reason_string(code);
}
