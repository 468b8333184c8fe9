#include "api/mqtt/broker.h"

#include <string.h>

#include "api/mqtt/connect.h"
#include "api/mqtt/disconnect.h"

#define BACKOFF_MIN (250 * MILLISECOND)
#define BACKOFF_MAX (5 * SECOND)
#define DISCONNECT_CHECK (20 * MILLISECOND)
#define NOT_CONNECTED_YET "connecting"
/* Far above what a page takes: of a message that the broker drops, the page cannot tell. */
enum {
	PACKET_MAX = 16 * 1024 * 1024
};

struct broker {
	struct context *context;
	struct session *session;
	void (*connected)(void *data);
	void *data;
	struct attempt *attempt;
	struct timer *timer;
	usec backoff, connected_at;
	struct limiter log_limiter;
};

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

static void retry_later(struct broker *broker, const char *reason)
{
	timer_set(broker->timer, clock_now() + broker->backoff);
	broker->backoff = MIN(2 * broker->backoff, BACKOFF_MAX);
	set_fault(broker, reason);
}

void broker_lost(struct broker *broker, const char *reason)
{
	/* One dropped at once, as by a twin with our client id, keeps backing off. */
	if (clock_now() - broker->connected_at > BACKOFF_MAX)
		broker->backoff = BACKOFF_MIN;
	retry_later(broker, reason);
}

static void on_attempt_ended(void *data, const struct connection *connection, const char *reason)
{
	struct broker *broker = data;

	broker->attempt = NULL;
	if (!connection) {
		retry_later(broker, reason);
		return;
	}
	timer_set(broker->timer, NEVER);
	broker->connected_at = clock_now();
	broker->context->broker_connects++;
	session_attach(broker->session, connection);
	/* Subscriptions first: whoever sees "online" may publish at once. */
	broker->connected(broker->data);
	session_publish(broker->session, config_of(broker)->status_topic, "online", true);
	set_fault(broker, "");
}

static void on_timer(void *data)
{
	struct broker *broker = data;

	if (broker->attempt) {
		set_fault(broker, "no answer yet from the broker, or from the lookup of its name");
	} else if (broker->context->disconnecting) {
		/* The last connection's "offline" must not follow this one's "online". */
		timer_set(broker->timer, clock_now() + DISCONNECT_CHECK);
	} else {
		broker->attempt =
			connect_start(config_of(broker), PACKET_MAX, on_attempt_ended, broker);
		if (strcmp(broker->context->broker_fault, NOT_CONNECTED_YET) == 0)
			timer_set(broker->timer, clock_now() + BACKOFF_MAX);
	}
}

struct broker *broker_new(struct context *context, struct session *session,
			  void (*connected)(void *data), void *data)
{
	struct broker *broker = xmalloc(sizeof(*broker));

	mosquitto_lib_init();
	*broker = (struct broker){context, session, connected, data, .backoff = BACKOFF_MIN};
	broker->timer = timer_new(TIMER_ORDINARY, on_timer, broker);
	timer_set(broker->timer, 0);
	snprintf(context->broker_fault, sizeof(context->broker_fault), NOT_CONNECTED_YET);
	return broker;
}

static void on_disconnected(void *data)
{
	struct context *context = data;

	context->disconnecting--;
	news_send(&context->hub->observers, (struct news){.kind = NEWS_IDLE});
}

void broker_free(struct broker *broker)
{
	connect_abandon(broker->attempt);
	session_publish(broker->session, config_of(broker)->status_topic, "offline", true);

	struct mosquitto *handle = session_detach(broker->session);
	if (handle) {
		broker->context->disconnecting++;
		disconnect_start(handle, on_disconnected, broker->context);
	}
	timer_free(broker->timer);
	free(broker);
}
