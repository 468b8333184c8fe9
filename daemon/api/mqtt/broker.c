#include "api/mqtt/broker.h"

#include <errno.h>
#include <mqtt_protocol.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>

#include "api/mqtt/dial.h"
#include "base/loop.h"

#define BACKOFF_MIN (250 * MILLISECOND)
#define BACKOFF_MAX (5 * SECOND)
#define NOT_CONNECTED_YET "connecting"
enum {
	MESSAGES_PER_TURN = 16
};

struct broker {
	struct context *context;
	const struct broker_hooks *hooks;
	void *data;
	struct dial *dial;
	struct mosquitto *handle; /* NULL unless it is connected */
	struct watch *watch;
	struct timer *timer; /* the next attempt, or the keepalive */
	usec backoff, connected_at;
	int result, code; /* of the first call that failed, and its errno */
	bool got_message;
	bool in_packet;	 /* the library has read only a part of one */
	size_t unwanted; /* bytes of an oversized packet that are still to come */
	char *status_topic;
	struct limiter log_limiter;
};

struct fingerprint incoming_fingerprint(const struct incoming *incoming)
{
	return (struct fingerprint){text_hash(incoming->topic, strlen(incoming->topic)),
				    text_hash(incoming->payload, incoming->length)};
}

static const struct mqtt_config *config_of(const struct broker *broker)
{
	return &broker->context->config->mqtt;
}

static void set_fault(struct broker *broker, const char *fault)
{
	struct context *context = broker->context;
	const struct mqtt_config *config = config_of(broker);

	if (strcmp(context->broker_fault, fault) == 0)
		return;
	snprintf(context->broker_fault, sizeof(context->broker_fault), "%s", fault);
	if (*fault)
		log_limited(&broker->log_limiter, LOG_WARNING,
			    "MQTT: cannot use %s:%d: %s; will keep trying", config->host,
			    config->port, fault);
	else
		log_limited(&broker->log_limiter, LOG_INFO, "MQTT: connected to %s:%d",
			    config->host, config->port);
	news_send(&context->hub->observers, (struct news){.kind = NEWS_HEALTH});
}

static void hang_up(struct broker *broker)
{
	watch_free(broker->watch);
	mosquitto_destroy(broker->handle);
	broker->watch = NULL;
	broker->handle = NULL;
}

static void retry_later(struct broker *broker, const char *reason)
{
	timer_set(broker->timer, clock_now() + broker->backoff);
	broker->backoff = MIN(2 * broker->backoff, BACKOFF_MAX);
	set_fault(broker, reason);
}

static bool has_failed(const struct broker *broker)
{
	return broker->result != MOSQ_ERR_SUCCESS || mosquitto_socket(broker->handle) < 0;
}

/* Every call into the library ends here. The timer hangs up, as this may be inside a callback. */
static void check(struct broker *broker, int result)
{
	if (broker->result == MOSQ_ERR_SUCCESS) {
		broker->result = result;
		broker->code = errno;
	}
	if (has_failed(broker))
		timer_set(broker->timer, 0);
	else
		watch_set(broker->watch,
			  mosquitto_want_write(broker->handle) ? EPOLLIN | EPOLLOUT : EPOLLIN);
}

static void on_message(struct mosquitto *handle, void *data,
		       const struct mosquitto_message *message)
{
	struct broker *broker = data;

	broker->got_message = true;
	broker->hooks->message(broker->data,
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
static bool skip_part(struct broker *broker)
{
	char bin[32 * 1024];
	ssize_t got =
		recv(mosquitto_socket(broker->handle), bin, MIN(broker->unwanted, sizeof(bin)), 0);

	if (got > 0)
		broker->unwanted -= got;
	else if (got == 0 || errno != EAGAIN)
		check(broker, got == 0 ? MOSQ_ERR_CONN_LOST : MOSQ_ERR_ERRNO);
	return got > 0;
}

static bool read_packet(struct broker *broker)
{
	broker->got_message = false;
	errno = 0;
	int result = mosquitto_loop_read(broker->handle, 1);
	broker->in_packet = !broker->got_message && errno == EAGAIN;
	check(broker, result);
	return broker->got_message;
}

/*
 * A broker without MQTT 5 sends any size, and the library would hold it twice over. So such a
 * packet is taken off the socket before the library sees it. TLS hides the headers.
 */
static bool read_or_skip(struct broker *broker)
{
	uint8_t header[5];

	if (broker->unwanted)
		return skip_part(broker);
	if (broker->in_packet || config_of(broker)->tls)
		return read_packet(broker);
	ssize_t got = recv(mosquitto_socket(broker->handle), header, sizeof(header), MSG_PEEK);
	if (got < 0 && errno == EAGAIN)
		return false;
	if (got > 0 && !is_expected(header[0] & 0xf0)) {
		check(broker, MOSQ_ERR_PROTOCOL);
		return false;
	}
	if (packet_size(header, got) <= PACKET_MAX)
		return read_packet(broker);
	broker->unwanted = packet_size(header, got);
	log_limited(&broker->log_limiter, LOG_NOTICE, "MQTT: skipping a message of %zu bytes",
		    broker->unwanted);
	return true;
}

static void read_some(struct broker *broker)
{
	bool more = true;

	for (int i = 0; i < MESSAGES_PER_TURN && more && !has_failed(broker); i++)
		more = read_or_skip(broker);
	/* A broker that waits for our delayed ACK would hold the next value back for 40 ms. */
	setsockopt(mosquitto_socket(broker->handle), IPPROTO_TCP, TCP_QUICKACK, &(int){1},
		   sizeof(int));
}

static void on_socket(void *data, uint32_t events)
{
	struct broker *broker = data;

	if (events & ~EPOLLOUT)
		read_some(broker);
	if (!(events & EPOLLOUT) || has_failed(broker))
		return;
	check(broker, mosquitto_loop_write(broker->handle, 1));
	if (broker_is_ready(broker))
		broker->hooks->writable(broker->data);
}

/* A broker allows half a keepalive of grace. */
static void await_keepalive(struct broker *broker)
{
	timer_set(broker->timer, clock_now() + config_of(broker)->keepalive * SECOND / 4);
}

static void on_dialled(void *data, struct mosquitto *handle, const char *reason)
{
	struct broker *broker = data;

	broker->dial = NULL;
	if (!handle) {
		retry_later(broker, reason);
		return;
	}
	broker->handle = handle;
	broker->result = MOSQ_ERR_SUCCESS;
	broker->in_packet = false;
	broker->unwanted = 0;
	broker->connected_at = clock_now();
	broker->context->broker_connects++;
	mosquitto_user_data_set(handle, broker);
	mosquitto_message_callback_set(handle, on_message);
	broker->watch = watch_new(mosquitto_socket(handle), EPOLLIN, on_socket, broker);
	await_keepalive(broker);
	/* Subscriptions first: whoever sees "online" may publish at once. */
	broker->hooks->connected(broker->data);
	broker_publish(broker, broker->status_topic, "online", true);
	set_fault(broker, "");
}

static void on_timer(void *data)
{
	struct broker *broker = data;

	if (broker->dial) {
		set_fault(broker, "no answer yet from the broker, or from the lookup of its name");
	} else if (!broker->handle) {
		broker->dial = dial_start(config_of(broker), on_dialled, broker);
		if (strcmp(broker->context->broker_fault, NOT_CONNECTED_YET) == 0)
			timer_set(broker->timer, clock_now() + BACKOFF_MAX);
	} else if (has_failed(broker)) {
		hang_up(broker);
		/* One dropped at once, as by a twin with our client id, keeps backing off. */
		if (clock_now() - broker->connected_at > BACKOFF_MAX)
			broker->backoff = BACKOFF_MIN;
		retry_later(broker, dial_explain(broker->result, broker->code));
	} else {
		await_keepalive(broker);
		int result = mosquitto_loop_misc(broker->handle);
		check(broker, mosquitto_socket(broker->handle) < 0 ? MOSQ_ERR_KEEPALIVE : result);
	}
}

struct broker *broker_new(struct context *context, const struct broker_hooks *hooks, void *data)
{
	struct broker *broker = xmalloc(sizeof(*broker));

	mosquitto_lib_init();
	*broker = (struct broker){
		.context = context, .hooks = hooks, .data = data, .backoff = BACKOFF_MIN};
	broker->status_topic = xformat("%s/status", context->config->mqtt.prefix);
	broker->timer = timer_new(TIMER_ORDINARY, on_timer, broker);
	timer_set(broker->timer, 0);
	snprintf(context->broker_fault, sizeof(context->broker_fault), NOT_CONNECTED_YET);
	return broker;
}

void broker_free(struct broker *broker)
{
	dial_abandon(broker->dial);
	if (broker_is_ready(broker)) {
		broker_publish(broker, broker->status_topic, "offline", true);
		mosquitto_disconnect(broker->handle);
	}
	hang_up(broker);
	timer_free(broker->timer);
	free(broker->status_topic);
	free(broker);
}

static bool is_connected(const struct broker *broker)
{
	return broker->handle && !has_failed(broker);
}

bool broker_is_ready(const struct broker *broker)
{
	return is_connected(broker) && !mosquitto_want_write(broker->handle);
}

void broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain)
{
	if (!is_connected(broker))
		return;
	int result = mosquitto_publish(broker->handle, NULL, topic, (int)strlen(payload), payload,
				       0, retain);
	/* Only this message is at fault, and a new connection would not cure it. */
	if (result == MOSQ_ERR_OVERSIZE_PACKET || result == MOSQ_ERR_INVAL ||
	    result == MOSQ_ERR_MALFORMED_UTF8)
		log_limited(&broker->log_limiter, LOG_WARNING, "MQTT: cannot publish to %.200s: %s",
			    topic, mosquitto_strerror(result));
	else
		check(broker, result);
}

/* QoS 0: at 1, acknowledgements slow a burst until the broker drops its newest values. */
void broker_subscribe(struct broker *broker, const char *filter)
{
	if (is_connected(broker))
		check(broker, mosquitto_subscribe(broker->handle, NULL, filter, 0));
}

void broker_unsubscribe(struct broker *broker, const char *filter)
{
	if (is_connected(broker))
		check(broker, mosquitto_unsubscribe(broker->handle, NULL, filter));
}
