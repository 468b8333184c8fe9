#include "api/mqtt/session.h"

#include <errno.h>
#include <mqtt_protocol.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>

#include "api/mqtt/connect.h"

enum {
	MESSAGES_PER_TURN = 16
};

struct fingerprint incoming_fingerprint(const struct incoming *incoming)
{
	return (struct fingerprint){text_hash(incoming->topic, strlen(incoming->topic)),
				    text_hash(incoming->payload, incoming->length)};
}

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

static void on_message(struct mosquitto *handle, void *data,
		       const struct mosquitto_message *message)
{
	struct session *session = data;

	session->got_message = true;
	session->hooks->message(session->data,
				&(struct incoming){message->topic, message->payload,
						   message->payloadlen, message->retain});
}

/* 0 unless the whole header is there. */
static size_t packet_size(const uint8_t *header, ssize_t got)
{
	size_t length = 0;

	for (ssize_t i = 1; i < got; i++) {
		length |= (size_t)(header[i] & 0x7f) << 7 * (i - 1);
		if (header[i] < 0x80)
			return length + i + 1;
	}
	return 0;
}

/* On some others libmosquitto 2.0.11 aborts the process. */
static bool is_expected(int type)
{
	return type == CMD_PUBLISH || type == CMD_PUBREL || type == CMD_SUBACK ||
	       type == CMD_UNSUBACK || type == CMD_PINGRESP || type == CMD_DISCONNECT;
}

/* These three return whether more may be waiting. */
static bool skip_part(struct session *session)
{
	char bin[32 * 1024];
	ssize_t got = recv(mosquitto_socket(session->handle), bin,
			   MIN(session->unwanted, sizeof(bin)), 0);

	if (got > 0)
		session->unwanted -= got;
	else if (got == 0 || errno != EAGAIN)
		check(session, got == 0 ? MOSQ_ERR_CONN_LOST : MOSQ_ERR_ERRNO);
	return got > 0;
}

static bool read_packet(struct session *session)
{
	session->got_message = false;
	errno = 0;
	int result = mosquitto_loop_read(session->handle, 1);
	session->in_packet = !session->got_message && errno == EAGAIN;
	check(session, result);
	return session->got_message;
}

/*
 * A broker without MQTT 5 sends any size, and the library would hold it twice over. So such a
 * packet is taken off the socket before the library sees it. TLS hides the headers.
 */
static bool read_or_skip(struct session *session)
{
	uint8_t header[5];

	if (session->unwanted)
		return skip_part(session);
	if (session->in_packet || session->tls)
		return read_packet(session);
	ssize_t got = recv(mosquitto_socket(session->handle), header, sizeof(header), MSG_PEEK);
	if (got < 0 && errno == EAGAIN)
		return false;
	if (got > 0 && !is_expected(header[0] & 0xf0)) {
		check(session, MOSQ_ERR_PROTOCOL);
		return false;
	}
	if (packet_size(header, got) <= PACKET_MAX)
		return read_packet(session);
	session->unwanted = packet_size(header, got);
	log_limited(&session->log_limiter, LOG_NOTICE, "MQTT: skipping a message of %zu bytes",
		    session->unwanted);
	return true;
}

static void read_some(struct session *session)
{
	bool more = true;

	for (int i = 0; i < MESSAGES_PER_TURN && more && !has_failed(session); i++)
		more = read_or_skip(session);
	/* A broker that waits for our delayed ACK would hold the next value back for 40 ms. */
	setsockopt(mosquitto_socket(session->handle), IPPROTO_TCP, TCP_QUICKACK, &(int){1},
		   sizeof(int));
}

static void on_socket(void *data, uint32_t events)
{
	struct session *session = data;

	if (events & ~EPOLLOUT)
		read_some(session);
	if (!(events & EPOLLOUT) || has_failed(session))
		return;
	check(session, mosquitto_loop_write(session->handle, 1));
	if (session_is_ready(session))
		session->hooks->writable(session->data);
}

/* A broker allows half a keepalive of grace. */
static void await_keepalive(struct session *session)
{
	timer_set(session->timer, clock_now() + session->keepalive / 4);
}

static void on_timer(void *data)
{
	struct session *session = data;

	if (has_failed(session)) {
		session_detach(session);
		session->hooks->lost(session->data,
				     connect_explain(session->result, session->code));
		return;
	}
	await_keepalive(session);
	int result = mosquitto_loop_misc(session->handle);
	check(session, mosquitto_socket(session->handle) < 0 ? MOSQ_ERR_KEEPALIVE : result);
}

void session_attach(struct session *session, struct mosquitto *handle,
		    const struct mqtt_config *config)
{
	*session = (struct session){
		.hooks = session->hooks,
		.data = session->data,
		.handle = handle,
		.watch = watch_new(mosquitto_socket(handle), EPOLLIN, on_socket, session),
		.timer = timer_new(TIMER_ORDINARY, on_timer, session),
		.keepalive = config->keepalive * SECOND,
		.tls = config->tls,
		.log_limiter = session->log_limiter,
	};
	mosquitto_user_data_set(handle, session);
	mosquitto_message_callback_set(handle, on_message);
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
	if (failed)
		mosquitto_destroy(handle);
	return failed ? NULL : handle;
}

static bool is_connected(const struct session *session)
{
	return session->handle && !has_failed(session);
}

bool session_is_ready(const struct session *session)
{
	return is_connected(session) && !mosquitto_want_write(session->handle);
}

void session_publish(struct session *session, const char *topic, const char *payload, bool retain)
{
	if (!is_connected(session))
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
void session_subscribe(struct session *session, const char *filter)
{
	if (is_connected(session))
		check(session, mosquitto_subscribe(session->handle, NULL, filter, 0));
}

void session_unsubscribe(struct session *session, const char *filter)
{
	if (is_connected(session))
		check(session, mosquitto_unsubscribe(session->handle, NULL, filter));
}
