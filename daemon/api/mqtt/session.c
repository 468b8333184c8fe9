#include "api/mqtt/session.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>

#include "api/mqtt/reasons.h"

enum {
	PACKETS_PER_TURN = 64
};

static bool has_failed(const struct session *session)
{
	return session->result != MOSQ_ERR_SUCCESS || mosquitto_socket(session->handle) < 0;
}

/* Every call into the library ends here. The timer hangs up, as this may be inside a callback. */
static void check(struct session *session, int result)
{
	if (session->result == MOSQ_ERR_SUCCESS) {
		session->result = result;
		session->code = errno;
	}
	if (has_failed(session))
		timer_set(session->timer, 0);
	else
		watch_set(session->watch,
			  mosquitto_want_write(session->handle) ? EPOLLIN | EPOLLOUT : EPOLLIN);
}

/* After a callback the library reads errno, to tell whether it has more that is decrypted. */
static void note_packet(struct session *session)
{
	session->got_packet = true;
	errno = 0;
}

static void on_message(struct mosquitto *handle, void *data,
		       const struct mosquitto_message *message,
		       const mosquitto_property *properties)
{
	struct session *session = data;
	struct incoming incoming = {message->topic, message->payload, message->payloadlen,
				    message->retain};

	mosquitto_property_read_varint(properties, MQTT_PROP_SUBSCRIPTION_IDENTIFIER,
				       &incoming.subscription, false);
	session->amid_answers = false;
	session->hooks->message(session->data, &incoming);
	note_packet(session);
}

static void on_suback(struct mosquitto *handle, void *data, int request, int count,
		      const int *codes)
{
	struct session *session = data;

	session->amid_answers = request != session->last_request;
	session->hooks->answered(session->data, request, count ? reason_of_suback(*codes) : NULL);
	note_packet(session);
}

static void on_unsuback(struct mosquitto *handle, void *data, int request)
{
	on_suback(handle, data, request, 0, NULL);
}

static void on_disconnect(struct mosquitto *handle, void *data, int code)
{
	struct session *session = data;

	if (!session->parting_reason)
		session->parting_reason = reason_of_disconnect(code);
}

static void read_some(struct session *session)
{
	session->got_packet = true;
	for (int i = 0; i < PACKETS_PER_TURN && session->got_packet && !has_failed(session); i++) {
		session->got_packet = false;
		check(session, mosquitto_loop_read(session->handle, 1));
	}
	/*
	 * A broker that waits for our delayed ACK would hold the next value back for 40 ms. For
	 * thousands of answers to subscriptions that is welcome, as they then come in bundles.
	 */
	setsockopt(mosquitto_socket(session->handle), IPPROTO_TCP, TCP_QUICKACK,
		   &(int){!session->amid_answers}, sizeof(int));
}

static void on_socket(void *data, uint32_t events)
{
	struct session *session = data;

	if (events & ~EPOLLOUT)
		read_some(session);
	if (!(events & EPOLLOUT) || has_failed(session))
		return;
	check(session, mosquitto_loop_write(session->handle, 1));
	if (session_is_ready(session) && session->hooks->writable)
		session->hooks->writable(session->data);
}

/* A broker allows half a keepalive of grace. */
static void await_keepalive(struct session *session)
{
	timer_set(session->timer, clock_now() + session->keepalive / 4);
}

static void hang_up(struct session *session)
{
	AUTO_FREE char *given =
		session->parting_reason ? xformat(DISCONNECTED, session->parting_reason) : NULL;
	const char *reason = session->result == MOSQ_ERR_KEEPALIVE
				     ? NO_ANSWER
				     : reason_of_failure(session->result, session->code);

	session_detach(session);
	session->hooks->lost(session->data, given ? given : reason);
}

static void on_timer(void *data)
{
	struct session *session = data;

	if (has_failed(session)) {
		hang_up(session);
		return;
	}
	await_keepalive(session);
	int result = mosquitto_loop_misc(session->handle);
	check(session, mosquitto_socket(session->handle) < 0 ? MOSQ_ERR_KEEPALIVE : result);
}

void session_attach(struct session *session, const struct connection *connection)
{
	struct mosquitto *handle = connection->handle;

	*session = (struct session){
		.hooks = session->hooks,
		.data = session->data,
		.handle = handle,
		.watch = watch_new(mosquitto_socket(handle), EPOLLIN, on_socket, session),
		.timer = timer_new(TIMER_ORDINARY, on_timer, session),
		.keepalive = connection->keepalive,
		.has_subscription_ids = connection->has_subscription_ids,
		.log_limiter = session->log_limiter,
	};
	mosquitto_user_data_set(handle, session);
	mosquitto_message_v5_callback_set(handle, on_message);
	mosquitto_subscribe_callback_set(handle, on_suback);
	mosquitto_unsubscribe_callback_set(handle, on_unsuback);
	mosquitto_disconnect_callback_set(handle, on_disconnect);
	await_keepalive(session);
}

struct mosquitto *session_detach(struct session *session)
{
	struct mosquitto *handle = session->handle;

	if (!handle)
		return NULL;
	bool failed = has_failed(session);
	watch_free(session->watch);
	timer_free(session->timer);
	session->handle = NULL;
	/* It may outlive the session, while its last packets are written. */
	mosquitto_disconnect_callback_set(handle, NULL);
	if (failed)
		mosquitto_destroy(handle);
	return failed ? NULL : handle;
}

bool session_is_connected(const struct session *session)
{
	return session->handle && !has_failed(session);
}

bool session_is_ready(const struct session *session)
{
	return session_is_connected(session) && !mosquitto_want_write(session->handle);
}

void session_publish(struct session *session, const char *topic, const char *payload, bool retain)
{
	if (!session_is_connected(session))
		return;
	int result = mosquitto_publish(session->handle, NULL, topic, (int)strlen(payload), payload,
				       0, retain);
	/* Only this message is at fault, and a new connection would not cure it. */
	if (result == MOSQ_ERR_OVERSIZE_PACKET || result == MOSQ_ERR_INVAL ||
	    result == MOSQ_ERR_MALFORMED_UTF8)
		log_limited(&session->log_limiter, LOG_WARNING,
			    "MQTT: cannot publish to %.200s: %s", topic,
			    mosquitto_strerror(result));
	else
		check(session, result);
}

/* QoS 0: at 1, acknowledgements slow a burst until the broker drops its newest values. */
int session_subscribe(struct session *session, const char *filter, uint32_t id)
{
	mosquitto_property *properties = NULL;
	int request = 0;

	if (id && session->has_subscription_ids)
		mosquitto_property_add_varint(&properties, MQTT_PROP_SUBSCRIPTION_IDENTIFIER, id);
	if (session_is_connected(session))
		check(session,
		      mosquitto_subscribe_v5(session->handle, &request, filter, 0, 0, properties));
	mosquitto_property_free_all(&properties);
	return session->last_request = request;
}

int session_unsubscribe(struct session *session, const char *filter)
{
	int request = 0;

	if (session_is_connected(session))
		check(session, mosquitto_unsubscribe(session->handle, &request, filter));
	return session->last_request = request;
}
