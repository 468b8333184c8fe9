#include "api/mqtt/dial.h"

#include <errno.h>
#include <mqtt_protocol.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

#include "base/job.h"

#define PATIENCE (10 * SECOND)
enum {
	POLL_MS = 200
};

/* It has copies of all it needs, as a reload may free the configuration meanwhile. */
struct dial {
	void (*done)(void *data, struct mosquitto *handle, const char *reason);
	void *data;
	atomic_bool abandoned;
	struct config *copies;
	struct mqtt_config config;

	struct mosquitto *handle;
	int answer; /* the CONNACK's code, or -1 */
	bool answer_began;
	bool try_older; /* an older version of the protocol might fare better */
	char reason[200];
};

/* The library reports any end of a TLS connection as EPROTO. */
static bool is_hang_up(int result, int code)
{
	if (result == MOSQ_ERR_ERRNO)
		return code == 0 || code == ECONNRESET || code == EPIPE || code == EPROTO;
	return result == MOSQ_ERR_SUCCESS || result == MOSQ_ERR_NO_CONN ||
	       result == MOSQ_ERR_CONN_LOST;
}

const char *dial_explain(int result, int code)
{
	if (is_hang_up(result, code))
		return "the broker closed the connection";
	switch (result) {
	case MOSQ_ERR_ERRNO:
		return code == ECONNREFUSED ? "connection refused" : strerrordesc_np(code);
	case MOSQ_ERR_EAI:
		return "cannot look up the host";
	case MOSQ_ERR_KEEPALIVE:
		return "the broker does not answer";
	case MOSQ_ERR_PROTOCOL:
		return "the broker sent something that is not MQTT";
	case MOSQ_ERR_TLS:
		return "TLS failed";
	default:
		return mosquitto_strerror(result);
	}
}

/* The first reason is the cause; the later ones follow from it. */
static bool give_up(struct dial *dial, const char *reason)
{
	if (!dial->reason[0])
		snprintf(dial->reason, sizeof(dial->reason), "%s", reason);
	return false;
}

/*
 * Whether a broker's alert arrives ahead of its reset is luck. So every way of being turned away
 * gets the same words, or the log would get a line for each attempt.
 */
static void turned_away(struct dial *dial)
{
	const struct mqtt_config *config = &dial->config;
	const char *hint = "it may want TLS, or not speak MQTT on this port";

	if (config->cert_file)
		hint = "it may not trust the client certificate, or not speak TLS on this port";
	else if (config->tls)
		hint = "it may want a client certificate, or not speak TLS on this port";
	AUTO_FREE char *reason = xformat("the broker hung up: %s", hint);

	dial->try_older |= !dial->reason[0];
	give_up(dial, reason);
}

static void call_failed(struct dial *dial, int result, int code)
{
	if (is_hang_up(result, code) || result == MOSQ_ERR_TLS || result == MOSQ_ERR_PROTOCOL)
		turned_away(dial);
	else
		give_up(dial, dial_explain(result, code));
}

/* The library tells why TLS failed only to its log. */
static void on_log(struct mosquitto *handle, void *data, int level, const char *line)
{
	static const char *const causes[][2] = {
		{"host name verification",
		 "TLS: the broker's certificate is for another host name"},
		{"certificate verify failed",
		 "TLS: the broker's certificate is from an unknown CA, or has expired"},
		{"alert protocol version", "TLS: the broker's version of TLS is too old"},
		{"wrong version number", "TLS: the broker does not speak TLS on this port"},
	};
	struct dial *dial = data;

	/* It logs just before it sends CONNECT, which would evict our successor from the broker. */
	if (dial->abandoned && mosquitto_socket(handle) >= 0)
		shutdown(mosquitto_socket(handle), SHUT_RDWR);
	if (level != MOSQ_LOG_ERR)
		return;
	for (size_t i = 0; i < COUNT(causes); i++)
		if (strstr(line, causes[i][0]))
			give_up(dial, causes[i][1]);
	if (strstr(line, " alert ") || strstr(line, "unexpected eof"))
		turned_away(dial);
	AUTO_FREE char *reason = xformat("TLS: %s", line);
	give_up(dial, reason);
}

static void on_connack(struct mosquitto *handle, void *data, int code)
{
	((struct dial *)data)->answer = code;
}

/* Without this, an encrypted key would have OpenSSL ask on the terminal. */
static int no_passphrase(char *buffer, int size, int writing, void *data)
{
	memset(buffer, 0, size);
	return 0;
}

static bool set_tls(struct dial *dial)
{
	const struct mqtt_config *config = &dial->config;

	if (!config->ca_file)
		mosquitto_int_option(dial->handle, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
	return mosquitto_tls_set(dial->handle, config->ca_file,
				 config->ca_file ? NULL : "/etc/ssl/certs", config->cert_file,
				 config->key_file, no_passphrase) == MOSQ_ERR_SUCCESS ||
	       give_up(dial, "TLS: cannot read ca_file, cert_file or key_file");
}

static bool prepare(struct dial *dial, int version)
{
	const struct mqtt_config *config = &dial->config;

	dial->handle = mosquitto_new(config->client_id, true, dial);
	if (!dial->handle)
		return give_up(dial, "client_id is not valid");
	mosquitto_int_option(dial->handle, MOSQ_OPT_PROTOCOL_VERSION, version);
	mosquitto_int_option(dial->handle, MOSQ_OPT_TCP_NODELAY, 1);
	mosquitto_log_callback_set(dial->handle, on_log);
	mosquitto_connect_callback_set(dial->handle, on_connack);
	mosquitto_will_set(dial->handle, config->status_topic, (int)strlen("offline"), "offline", 0,
			   true);
	if (mosquitto_username_pw_set(dial->handle, config->username, config->password) !=
	    MOSQ_ERR_SUCCESS)
		return give_up(dial, "username is not valid");
	return !config->tls || set_tls(dial);
}

static bool reach(struct dial *dial, int version)
{
	const struct mqtt_config *config = &dial->config;
	mosquitto_property *properties = NULL;

	if (version == MQTT_PROTOCOL_V5)
		mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
					     PACKET_MAX);
	int result = mosquitto_connect_bind_v5(dial->handle, config->host, config->port,
					       config->keepalive, NULL, properties);
	if (result != MOSQ_ERR_SUCCESS)
		call_failed(dial, result, errno);
	mosquitto_property_free_all(&properties);
	return result == MOSQ_ERR_SUCCESS;
}

/* Another service may have the port, and some bytes make libmosquitto 2.0.11 abort the process. */
static int read_answer(struct dial *dial)
{
	uint8_t first;

	if (!dial->config.tls && !dial->answer_began &&
	    recv(mosquitto_socket(dial->handle), &first, 1, MSG_PEEK) == 1 && first != CMD_CONNACK)
		return MOSQ_ERR_PROTOCOL;
	dial->answer_began = true;
	return mosquitto_loop_read(dial->handle, 1);
}

static void await_answer(struct dial *dial)
{
	usec deadline = clock_now() + PATIENCE;
	int result = MOSQ_ERR_SUCCESS;

	while (dial->answer < 0 && !dial->abandoned) {
		struct pollfd socket = {mosquitto_socket(dial->handle), POLLIN, 0};

		if (result != MOSQ_ERR_SUCCESS || socket.fd < 0) {
			call_failed(dial, result, errno);
			return;
		}
		if (clock_now() > deadline) {
			dial->try_older = true;
			call_failed(dial, MOSQ_ERR_KEEPALIVE, 0);
			return;
		}
		result = mosquitto_loop_write(dial->handle, 1);
		if (result == MOSQ_ERR_SUCCESS && poll(&socket, 1, POLL_MS) > 0)
			result = read_answer(dial);
	}
}

static const char *explain_refusal(int code)
{
	if (code == CONNACK_REFUSED_BAD_USERNAME_PASSWORD ||
	    code == CONNACK_REFUSED_NOT_AUTHORIZED || code == MQTT_RC_BAD_USERNAME_OR_PASSWORD ||
	    code == MQTT_RC_NOT_AUTHORIZED)
		return "not authorized: check the username and password";
	return code < MQTT_RC_UNSPECIFIED ? mosquitto_connack_string(code)
					  : mosquitto_reason_string(code);
}

static void attempt(struct dial *dial, int version)
{
	dial->answer = -1;
	dial->answer_began = false;
	dial->reason[0] = 0;
	if (prepare(dial, version) && reach(dial, version))
		await_answer(dial);
	if (dial->answer == 0)
		return;
	if (dial->answer > 0) {
		give_up(dial, explain_refusal(dial->answer));
		dial->try_older = dial->answer < MQTT_RC_UNSPECIFIED ||
				  dial->answer == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION;
	}
	mosquitto_destroy(dial->handle);
	dial->handle = NULL;
}

static void run(void *data)
{
	struct dial *dial = data;

	attempt(dial, MQTT_PROTOCOL_V5);
	if (!dial->handle && dial->try_older && !dial->abandoned)
		attempt(dial, MQTT_PROTOCOL_V311);
}

static void on_finished(void *data)
{
	struct dial *dial = data;

	if (dial->handle) {
		mosquitto_log_callback_set(dial->handle, NULL);
		mosquitto_connect_callback_set(dial->handle, NULL);
	}
	if (!dial->abandoned) {
		dial->done(dial->data, dial->handle, dial->reason);
	} else if (dial->handle) {
		mosquitto_disconnect(dial->handle);
		mosquitto_destroy(dial->handle);
	}
	config_free(dial->copies);
	free(dial);
}

struct dial *dial_start(const struct mqtt_config *config,
			void (*done)(void *data, struct mosquitto *handle, const char *reason),
			void *data)
{
	struct dial *dial = xmalloc(sizeof(*dial));

	*dial = (struct dial){.done = done, .data = data, .config = *config};
	struct mqtt_config *own = &dial->config;
	const char **texts[] = {&own->host,	 &own->status_topic, &own->username,
				&own->password,	 &own->client_id,    &own->ca_file,
				&own->cert_file, &own->key_file};

	dial->copies = xcalloc(1, sizeof(*dial->copies));
	for (size_t i = 0; i < COUNT(texts); i++)
		if (*texts[i])
			*texts[i] = config_own(dial->copies, xstrdup(*texts[i]));
	job_start(run, on_finished, dial);
	return dial;
}

void dial_abandon(struct dial *dial)
{
	if (dial)
		dial->abandoned = true;
}
