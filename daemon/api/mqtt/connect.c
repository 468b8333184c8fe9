#include "api/mqtt/connect.h"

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
struct attempt {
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

const char *connect_explain(int result, int code)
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
static bool give_up(struct attempt *attempt, const char *reason)
{
	if (!attempt->reason[0])
		snprintf(attempt->reason, sizeof(attempt->reason), "%s", reason);
	return false;
}

/*
 * Whether a broker's alert arrives ahead of its reset is luck. So every way of being turned away
 * gets the same words, or the log would get a line for each attempt.
 */
static void turned_away(struct attempt *attempt)
{
	const struct mqtt_config *config = &attempt->config;
	const char *hint = "it may want TLS, or not speak MQTT on this port";

	if (config->cert_file)
		hint = "it may not trust the client certificate, or not speak TLS on this port";
	else if (config->tls)
		hint = "it may want a client certificate, or not speak TLS on this port";
	AUTO_FREE char *reason = xformat("the broker hung up: %s", hint);

	attempt->try_older |= !attempt->reason[0];
	give_up(attempt, reason);
}

static void call_failed(struct attempt *attempt, int result, int code)
{
	if (is_hang_up(result, code) || result == MOSQ_ERR_TLS || result == MOSQ_ERR_PROTOCOL)
		turned_away(attempt);
	else
		give_up(attempt, connect_explain(result, code));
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
	struct attempt *attempt = data;

	/* It logs just before it sends CONNECT, which would evict our successor from the broker. */
	if (attempt->abandoned && mosquitto_socket(handle) >= 0)
		shutdown(mosquitto_socket(handle), SHUT_RDWR);
	if (level != MOSQ_LOG_ERR)
		return;
	for (size_t i = 0; i < COUNT(causes); i++)
		if (strstr(line, causes[i][0]))
			give_up(attempt, causes[i][1]);
	if (strstr(line, " alert ") || strstr(line, "unexpected eof"))
		turned_away(attempt);
	AUTO_FREE char *reason = xformat("TLS: %s", line);
	give_up(attempt, reason);
}

static void on_connack(struct mosquitto *handle, void *data, int code)
{
	((struct attempt *)data)->answer = code;
}

/* Without this, an encrypted key would have OpenSSL ask on the terminal. */
static int no_passphrase(char *buffer, int size, int writing, void *data)
{
	memset(buffer, 0, size);
	return 0;
}

static bool set_tls(struct attempt *attempt)
{
	const struct mqtt_config *config = &attempt->config;

	if (!config->ca_file)
		mosquitto_int_option(attempt->handle, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
	return mosquitto_tls_set(attempt->handle, config->ca_file,
				 config->ca_file ? NULL : "/etc/ssl/certs", config->cert_file,
				 config->key_file, no_passphrase) == MOSQ_ERR_SUCCESS ||
	       give_up(attempt, "TLS: cannot read ca_file, cert_file or key_file");
}

static bool prepare(struct attempt *attempt, int version)
{
	const struct mqtt_config *config = &attempt->config;

	attempt->handle = mosquitto_new(config->client_id, true, attempt);
	if (!attempt->handle)
		return give_up(attempt, "client_id is not valid");
	mosquitto_int_option(attempt->handle, MOSQ_OPT_PROTOCOL_VERSION, version);
	mosquitto_int_option(attempt->handle, MOSQ_OPT_TCP_NODELAY, 1);
	mosquitto_log_callback_set(attempt->handle, on_log);
	mosquitto_connect_callback_set(attempt->handle, on_connack);
	mosquitto_will_set(attempt->handle, config->status_topic, (int)strlen("offline"), "offline",
			   0, true);
	if (mosquitto_username_pw_set(attempt->handle, config->username, config->password) !=
	    MOSQ_ERR_SUCCESS)
		return give_up(attempt, "username is not valid");
	return !config->tls || set_tls(attempt);
}

static bool reach(struct attempt *attempt, int version)
{
	const struct mqtt_config *config = &attempt->config;
	mosquitto_property *properties = NULL;

	if (version == MQTT_PROTOCOL_V5)
		mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
					     PACKET_MAX);
	int result = mosquitto_connect_bind_v5(attempt->handle, config->host, config->port,
					       config->keepalive, NULL, properties);
	if (result != MOSQ_ERR_SUCCESS)
		call_failed(attempt, result, errno);
	mosquitto_property_free_all(&properties);
	return result == MOSQ_ERR_SUCCESS;
}

/* Another service may have the port, and some bytes make libmosquitto 2.0.11 abort the process. */
static int read_answer(struct attempt *attempt)
{
	uint8_t first;

	if (!attempt->config.tls && !attempt->answer_began &&
	    recv(mosquitto_socket(attempt->handle), &first, 1, MSG_PEEK) == 1 &&
	    first != CMD_CONNACK)
		return MOSQ_ERR_PROTOCOL;
	attempt->answer_began = true;
	return mosquitto_loop_read(attempt->handle, 1);
}

static void await_answer(struct attempt *attempt)
{
	usec deadline = clock_now() + PATIENCE;
	int result = MOSQ_ERR_SUCCESS;

	while (attempt->answer < 0 && !attempt->abandoned) {
		struct pollfd socket = {mosquitto_socket(attempt->handle), POLLIN, 0};

		if (result != MOSQ_ERR_SUCCESS || socket.fd < 0) {
			call_failed(attempt, result, errno);
			return;
		}
		if (clock_now() > deadline) {
			attempt->try_older = true;
			call_failed(attempt, MOSQ_ERR_KEEPALIVE, 0);
			return;
		}
		result = mosquitto_loop_write(attempt->handle, 1);
		if (result == MOSQ_ERR_SUCCESS && poll(&socket, 1, POLL_MS) > 0)
			result = read_answer(attempt);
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

static void try_version(struct attempt *attempt, int version)
{
	attempt->answer = -1;
	attempt->answer_began = false;
	attempt->reason[0] = 0;
	if (prepare(attempt, version) && reach(attempt, version))
		await_answer(attempt);
	if (attempt->answer == 0)
		return;
	if (attempt->answer > 0) {
		give_up(attempt, explain_refusal(attempt->answer));
		attempt->try_older = attempt->answer < MQTT_RC_UNSPECIFIED ||
				     attempt->answer == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION;
	}
	mosquitto_destroy(attempt->handle);
	attempt->handle = NULL;
}

static void run(void *data)
{
	struct attempt *attempt = data;

	enum mqtt_version wanted = attempt->config.version;

	try_version(attempt, wanted == MQTT_3_1_1 ? MQTT_PROTOCOL_V311 : MQTT_PROTOCOL_V5);
	if (wanted == MQTT_AUTO && !attempt->handle && attempt->try_older && !attempt->abandoned)
		try_version(attempt, MQTT_PROTOCOL_V311);
}

static void on_finished(void *data)
{
	struct attempt *attempt = data;

	if (attempt->handle) {
		mosquitto_log_callback_set(attempt->handle, NULL);
		mosquitto_connect_callback_set(attempt->handle, NULL);
	}
	if (!attempt->abandoned) {
		attempt->done(attempt->data, attempt->handle, attempt->reason);
	} else if (attempt->handle) {
		mosquitto_disconnect(attempt->handle);
		mosquitto_destroy(attempt->handle);
	}
	config_free(attempt->copies);
	free(attempt);
}

struct attempt *
connect_start(const struct mqtt_config *config,
	      void (*done)(void *data, struct mosquitto *handle, const char *reason), void *data)
{
	struct attempt *attempt = xmalloc(sizeof(*attempt));

	*attempt = (struct attempt){.done = done, .data = data, .config = *config};
	struct mqtt_config *own = &attempt->config;
	const char **texts[] = {&own->host,	 &own->status_topic, &own->username,
				&own->password,	 &own->client_id,    &own->ca_file,
				&own->cert_file, &own->key_file};

	attempt->copies = xcalloc(1, sizeof(*attempt->copies));
	for (size_t i = 0; i < COUNT(texts); i++)
		if (*texts[i])
			*texts[i] = config_own(attempt->copies, xstrdup(*texts[i]));
	job_start(run, on_finished, attempt);
	return attempt;
}

void connect_abandon(struct attempt *attempt)
{
	if (attempt)
		attempt->abandoned = true;
}
