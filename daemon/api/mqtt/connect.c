#include "api/mqtt/connect.h"

#include <errno.h>
#include <netdb.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "api/mqtt/reasons.h"
#include "base/job.h"
#include "base/log.h"

#define PATIENCE (10 * SECOND)
enum {
	POLL_MS = 200
};

/* It has copies of all it needs, as a reload may free the configuration meanwhile. */
struct attempt {
	void (*done)(void *data, const struct connection *connection, const char *reason);
	void *data;
	atomic_bool abandoned;
	struct config *copies;
	struct mqtt_config config;
	uint32_t packet_max;

	int version;
	struct connection connection;
	int answer; /* the CONNACK's code, or -1 */
	bool answer_began;
	bool try_older; /* an older version of the protocol might fare better */
	char reason[200];
	char library_says[200];
};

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
	AUTO_FREE char *reason = xformat("the broker hung up: %s%s", hint,
					 config->version == MQTT_5 ? ", or lack version 5" : "");

	attempt->try_older |= !attempt->reason[0];
	give_up(attempt, reason);
}

static void call_failed(struct attempt *attempt, int result, int code)
{
	if (failure_is_network(result, code))
		give_up(attempt, reason_of_failure(result, code));
	else
		turned_away(attempt);
}

/* The library tells why TLS failed only to its log. */
static void on_log(struct mosquitto *handle, void *data, int level, const char *line)
{
	static const char *const causes[][2] = {
		{"host name verification",
		 "TLS: the broker's certificate is for another host name"},
		{"certificate verify failed",
		 "TLS: the broker's certificate is from an unknown CA, expired, or for another host name"},
		{"alert protocol version", "TLS: the broker's version of TLS is too old"},
		{"wrong version number", "TLS: the broker does not speak TLS on this port"},
		{"load CA", "TLS: ca_file holds no certificate"},
		{"load client certificate", "TLS: cert_file holds no certificate"},
		{"load client key", "TLS: key_file has a passphrase, or is not cert_file's key"},
		{"inconsistent", "TLS: key_file is not cert_file's key"},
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
	if (!attempt->library_says[0])
		snprintf(attempt->library_says, sizeof(attempt->library_says), "%s", line);
}

static void on_connack(struct mosquitto *handle, void *data, int code, int flags,
		       const mosquitto_property *properties)
{
	struct attempt *attempt = data;
	uint16_t keepalive = 0;
	uint8_t has_ids = attempt->version == MQTT_PROTOCOL_V5;

	mosquitto_property_read_int16(properties, MQTT_PROP_SERVER_KEEP_ALIVE, &keepalive, false);
	mosquitto_property_read_byte(properties, MQTT_PROP_SUBSCRIPTION_ID_AVAILABLE, &has_ids,
				     false);
	attempt->answer = code;
	attempt->connection.keepalive =
		(keepalive ? keepalive : attempt->config.keepalive) * SECOND;
	attempt->connection.has_subscription_ids = has_ids;
}

static void on_disconnect(struct mosquitto *handle, void *data, int code)
{
	struct attempt *attempt = data;

	if (attempt->answer != 0 || !reason_of_disconnect(code))
		return;
	AUTO_FREE char *reason = xformat(DISCONNECTED, reason_of_disconnect(code));
	give_up(attempt, reason);
}

/* Without this, an encrypted key would have OpenSSL ask on the terminal. */
static int no_passphrase(char *buffer, int size, int writing, void *data)
{
	memset(buffer, 0, size);
	return 0;
}

static bool set_tls(struct attempt *attempt, struct mosquitto *handle)
{
	const struct mqtt_config *config = &attempt->config;

	if (!config->ca_file)
		mosquitto_int_option(handle, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
	return mosquitto_tls_set(handle, config->ca_file, config->ca_file ? NULL : "/etc/ssl/certs",
				 config->cert_file, config->key_file,
				 no_passphrase) == MOSQ_ERR_SUCCESS ||
	       give_up(attempt, "TLS: cannot read ca_file, cert_file or key_file");
}

static bool prepare(struct attempt *attempt, struct mosquitto *handle)
{
	const struct mqtt_config *config = &attempt->config;

	if (!handle)
		return give_up(attempt, "client_id is not valid");
	mosquitto_int_option(handle, MOSQ_OPT_PROTOCOL_VERSION, attempt->version);
	mosquitto_int_option(handle, MOSQ_OPT_TCP_NODELAY, 1);
	mosquitto_log_callback_set(handle, on_log);
	mosquitto_connect_v5_callback_set(handle, on_connack);
	mosquitto_disconnect_callback_set(handle, on_disconnect);
	if (config->status_topic)
		mosquitto_will_set(handle, config->status_topic, (int)strlen("offline"), "offline",
				   0, true);
	if (mosquitto_username_pw_set(handle, config->username, config->password) !=
	    MOSQ_ERR_SUCCESS)
		return give_up(attempt, "username is not valid");
	return !config->tls || set_tls(attempt, handle);
}

/* libmosquitto 2.1 overwrites the errno of a failed connect(), so this gets it afresh. */
static int find_connect_error(const struct mqtt_config *config)
{
	AUTO_FREE char *port = xformat("%d", config->port);
	struct addrinfo *found, hints = {.ai_socktype = SOCK_STREAM};
	/* Also the likeliest cause if the broker is there by now. */
	int code = ECONNREFUSED;

	if (getaddrinfo(config->host, port, &hints, &found) != 0)
		return EHOSTUNREACH;
	/* The library too gives the last one's error. */
	const struct addrinfo *last = found;
	while (last->ai_next)
		last = last->ai_next;
	int fd = socket(last->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (fd < 0 ||
	    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &(struct timeval){5, 0},
		       sizeof(struct timeval)) < 0 ||
	    connect(fd, last->ai_addr, last->ai_addrlen) < 0)
		code = errno == EINPROGRESS ? ETIMEDOUT : errno;
	if (fd >= 0)
		close(fd);
	freeaddrinfo(found);
	return code;
}

static bool reach(struct attempt *attempt, struct mosquitto *handle)
{
	const struct mqtt_config *config = &attempt->config;
	mosquitto_property *properties = NULL;

	if (attempt->version == MQTT_PROTOCOL_V5)
		mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
					     attempt->packet_max);
	int result = mosquitto_connect_bind_v5(handle, config->host, config->port,
					       config->keepalive, NULL, properties);
	if (result == MOSQ_ERR_ERRNO && errno == EBADF)
		errno = find_connect_error(config);
	if (result != MOSQ_ERR_SUCCESS)
		call_failed(attempt, result, errno);
	mosquitto_property_free_all(&properties);
	return result == MOSQ_ERR_SUCCESS;
}

/* Another service may have the port, and some bytes make libmosquitto 2.0.11 abort the process. */
static int read_answer(struct attempt *attempt, struct mosquitto *handle)
{
	uint8_t first;

	if (!attempt->config.tls && !attempt->answer_began &&
	    recv(mosquitto_socket(handle), &first, 1, MSG_PEEK) == 1 && first != CMD_CONNACK)
		return MOSQ_ERR_PROTOCOL;
	attempt->answer_began = true;
	return mosquitto_loop_read(handle, 1);
}

/* Returns whether we are in. One read may bring both the CONNACK and the connection's end. */
static bool await_answer(struct attempt *attempt, struct mosquitto *handle)
{
	usec deadline = clock_now() + PATIENCE;
	int result = MOSQ_ERR_SUCCESS;

	while (attempt->answer < 0 && result == MOSQ_ERR_SUCCESS && mosquitto_socket(handle) >= 0) {
		struct pollfd socket = {mosquitto_socket(handle), POLLIN, 0};

		if (attempt->abandoned || clock_now() > deadline) {
			attempt->try_older = true;
			return give_up(attempt, NO_ANSWER);
		}
		result = mosquitto_loop_write(handle, 1);
		if (result == MOSQ_ERR_SUCCESS && poll(&socket, 1, POLL_MS) > 0)
			result = read_answer(attempt, handle);
	}
	if (attempt->answer < 0) {
		call_failed(attempt, result, errno);
		return false;
	}
	if (attempt->answer > 0) {
		/* The codes above these come from a broker that understood us. */
		attempt->try_older = attempt->answer <= MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION;
		return give_up(attempt, reason_of_connack(attempt->answer));
	}
	return (result == MOSQ_ERR_SUCCESS && mosquitto_socket(handle) >= 0) ||
	       give_up(attempt, reason_of_failure(result, errno));
}

static bool try_version(struct attempt *attempt, int version)
{
	struct mosquitto *handle = mosquitto_new(attempt->config.client_id, true, attempt);

	attempt->version = version;
	attempt->answer = -1;
	attempt->answer_began = false;
	attempt->reason[0] = 0;
	if (prepare(attempt, handle) && reach(attempt, handle) && await_answer(attempt, handle)) {
		attempt->connection.handle = handle;
		return true;
	}
	mosquitto_destroy(handle);
	return false;
}

static void run(void *data)
{
	struct attempt *attempt = data;
	enum mqtt_version wanted = attempt->config.version;

	if (!try_version(attempt, wanted == MQTT_3_1_1 ? MQTT_PROTOCOL_V311 : MQTT_PROTOCOL_V5) &&
	    wanted == MQTT_AUTO && attempt->try_older && !attempt->abandoned)
		try_version(attempt, MQTT_PROTOCOL_V311);
}

static void on_finished(void *data)
{
	struct attempt *attempt = data;
	struct mosquitto *handle = attempt->connection.handle;

	if (handle) {
		mosquitto_log_callback_set(handle, NULL);
		mosquitto_connect_v5_callback_set(handle, NULL);
		mosquitto_disconnect_callback_set(handle, NULL);
	} else if (attempt->library_says[0]) {
		log_debug("MQTT: libmosquitto says: %s", attempt->library_says);
	}
	if (!attempt->abandoned) {
		attempt->done(attempt->data, handle ? &attempt->connection : NULL, attempt->reason);
	} else if (handle) {
		mosquitto_disconnect(handle);
		mosquitto_destroy(handle);
	}
	config_free(attempt->copies);
	free(attempt);
}

struct attempt *connect_start(const struct mqtt_config *config, uint32_t packet_max,
			      void (*done)(void *data, const struct connection *connection,
					   const char *reason),
			      void *data)
{
	struct attempt *attempt = xmalloc(sizeof(*attempt));

	*attempt = (struct attempt){
		.done = done, .data = data, .config = *config, .packet_max = packet_max};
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
