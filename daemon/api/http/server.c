#include "api/http/server.h"

#include <ctype.h>
#include <errno.h>
#include <poll.h>
#include <string.h>

#include "api/http/routes.h"
#include "api/http/streams.h"
#include "base/loop.h"

/* For a whole request and its reply. The library counts only idle time, which a trickle resets. */
#define DEADLINE (20 * SECOND)
/* The same while every connection is taken and another client waits. */
#define CROWDED_DEADLINE SECOND
#define CROWDED_CHECK (100 * MILLISECOND)
enum {
	CONNECTIONS_MAX = 64,
	IDLE_SECONDS = 30
};
/* Up to here a body is read to its end, so that the client gets its 413 and not a reset. */
enum {
	DISCARD_MAX = 4 * 1024 * 1024
};

struct client {
	struct list link; /* while a deadline applies, soonest first */
	int fd;
	usec since;
	char *body;
	size_t length;
};

struct server {
	struct context *context;
	struct MHD_Daemon *daemon;
	struct streams *streams;
	int listener;
	struct watch *watch;
	struct timer *timer, *deadline_timer;
	struct list clients;
	int client_count;
	bool closed_one;
};

static void start_deadline(struct server *server, struct client *client)
{
	client->since = clock_now();
	list_append(&server->clients, &client->link);
}

static void arm_deadline(struct server *server)
{
	const struct client *oldest = LIST_FIRST(&server->clients, struct client, link);

	if (oldest)
		timer_set_by(server->deadline_timer, server->client_count == CONNECTIONS_MAX
							     ? clock_now() + CROWDED_CHECK
							     : oldest->since + DEADLINE);
}

static bool is_crowded(const struct server *server)
{
	struct pollfd waiting = {server->listener, POLLIN, 0};

	return server->client_count == CONNECTIONS_MAX && poll(&waiting, 1, 0) > 0;
}

static void on_deadline(void *data)
{
	struct server *server = data;
	usec cutoff = clock_now() - (is_crowded(server) ? CROWDED_DEADLINE : DEADLINE);

	LIST_EACH (client, &server->clients, struct client, link) {
		if (client->since > cutoff)
			break;
		/* The library notices, and closes it. */
		shutdown(client->fd, SHUT_RDWR);
		list_remove(&client->link);
	}
	arm_deadline(server);
}

static void on_connection(void *data, struct MHD_Connection *connection, void **context,
			  enum MHD_ConnectionNotificationCode code)
{
	struct server *server = data;
	struct client *client = *context;

	if (code == MHD_CONNECTION_NOTIFY_STARTED) {
		*context = client = xcalloc(1, sizeof(*client));
		client->fd = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)
				     ->connect_fd;
		start_deadline(server, client);
		server->client_count++;
		return;
	}
	list_remove(&client->link);
	free(client->body);
	free(client);
	server->client_count--;
	server->closed_one = true;
}

static void take_body(struct client *client, const char *bytes, size_t length)
{
	if (client->length + length <= PAYLOAD_MAX) {
		client->body = xresize(client->body, client->length + length, 1);
		memcpy(client->body + client->length, bytes, length);
	}
	client->length = MIN(client->length + length, DISCARD_MAX);
}

static bool announces_huge_body(struct MHD_Connection *connection)
{
	const char *length = MHD_lookup_connection_value(connection, MHD_HEADER_KIND,
							 MHD_HTTP_HEADER_CONTENT_LENGTH);

	return length && strtoull(length, NULL, 10) > DISCARD_MAX;
}

static enum MHD_Result answer(struct server *server, struct client *client,
			      struct exchange *exchange)
{
	exchange->context = server->context;
	exchange->streams = server->streams;
	exchange->body = client->body;
	exchange->length = client->length;
	routes_answer(exchange);
	/* Clients that keep asking never miss a deadline, and would shut the others out. */
	if (is_crowded(server))
		MHD_add_response_header(exchange->response, MHD_HTTP_HEADER_CONNECTION, "close");

	enum MHD_Result result =
		MHD_queue_response(exchange->connection, exchange->status, exchange->response);
	MHD_destroy_response(exchange->response);
	if (exchange->is_stream)
		list_remove(&client->link);
	else
		start_deadline(server, client);
	/* One run of the library serves every ready connection. */
	hub_pump(server->context->hub);
	return result;
}

/* What follows the scheme, if the target is a whole URL, as it is sent to a proxy. Else NULL. */
static const char *after_scheme(const char *target)
{
	static const char *const schemes[] = {"http://", "https://"};

	for (size_t i = 0; i < COUNT(schemes); i++)
		if (strncasecmp(target, schemes[i], strlen(schemes[i])) == 0)
			return target + strlen(schemes[i]);
	return NULL;
}

/* Called once with the headers, then with each part of the body, and once more at its end. */
static enum MHD_Result on_request(void *data, struct MHD_Connection *connection, const char *target,
				  const char *method, const char *version, const char *bytes,
				  size_t *length, void **started)
{
	struct client *client =
		MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)
			->socket_context;

	if (!*started) {
		*started = client;
		client->length = announces_huge_body(connection) ? DISCARD_MAX : 0;
		if (!client->length)
			return MHD_YES;
	} else if (*length) {
		take_body(client, bytes, *length);
		*length = 0;
		return MHD_YES;
	}
	struct exchange exchange = {.connection = connection, .method = method, .path = target};
	const char *url = after_scheme(target);
	AUTO_FREE char *host = url ? xformat("%.*s", (int)strcspn(url, "/"), url) : NULL;

	/* The host of a whole URL counts in place of the header's. */
	exchange.host = host ? host : exchange_header(&exchange, MHD_HTTP_HEADER_HOST);
	if (url)
		exchange.path = strchr(url, '/') ? strchr(url, '/') : "/";
	return answer(data, client, &exchange);
}

/* A stream that has ended leaves an ordinary connection behind. */
static void on_completed(void *data, struct MHD_Connection *connection, void **started,
			 enum MHD_RequestTerminationCode code)
{
	start_deadline(data, MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)
				     ->socket_context);
}

/* Decodes only what means the same either way. The rest waits until the path has been split. */
static size_t decode_unreserved(void *data, struct MHD_Connection *connection, char *text)
{
	char *to = text;

	for (const char *from = text; *from; to++) {
		char code[4] = "";

		if (*from == '%')
			memcpy(code, from, strnlen(from, 3));
		bool is_unreserved = strlen(code) == 3 && MHD_http_unescape(code) == 1 && *code &&
				     (isalnum((unsigned char)*code) || strchr("-._~", *code));
		*to = *(is_unreserved ? code : from);
		from += is_unreserved ? 3 : 1;
	}
	*to = 0;
	return (size_t)(to - text);
}

static void run(void *data)
{
	struct server *server = data;
	MHD_UNSIGNED_LONG_LONG timeout;

	server->closed_one = false;
	MHD_run(server->daemon);
	/* After its limit, the library listens again only in the run that follows a close. */
	if (server->closed_one)
		timer_set(server->timer, 0);
	else if (MHD_get_timeout(server->daemon, &timeout) == MHD_YES)
		timer_set_by(server->timer, clock_now() + (usec)timeout * MILLISECOND);
	else
		timer_set(server->timer, NEVER);
	arm_deadline(server);
}

static void on_ready(void *data, uint32_t events)
{
	run(data);
}

static void on_resumed(void *data)
{
	timer_set(((struct server *)data)->timer, 0);
}

struct server *server_new(struct context *context, int listener)
{
	struct server *server = xmalloc(sizeof(*server));

	*server = (struct server){.context = context, .listener = listener};
	list_init(&server->clients);
	server->timer = timer_new(TIMER_SHARING, run, server);
	server->deadline_timer = timer_new(TIMER_ORDINARY, on_deadline, server);
	server->streams = streams_new(context, on_resumed, server);
	/* clang-format off */
	server->daemon = MHD_start_daemon(
		MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, on_request, server,
		MHD_OPTION_LISTEN_SOCKET, listener,
		MHD_OPTION_CONNECTION_LIMIT, (unsigned)CONNECTIONS_MAX,
		MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS,
		MHD_OPTION_NOTIFY_CONNECTION, on_connection, server,
		MHD_OPTION_NOTIFY_COMPLETED, on_completed, server,
		MHD_OPTION_UNESCAPE_CALLBACK, decode_unreserved, NULL,
		MHD_OPTION_END);
	/* clang-format on */
	loop_check(server->daemon ? 0 : -ENOMEM);
	server->watch =
		watch_new(MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd,
			  EPOLLIN, on_ready, server);
	timer_set(server->timer, 0);
	return server;
}

void server_end_streams(struct server *server)
{
	streams_end(server->streams);
}

void server_free(struct server *server)
{
	if (!server)
		return;
	/* The library aborts if it is stopped with a connection suspended. */
	streams_end(server->streams);
	watch_free(server->watch);
	MHD_stop_daemon(server->daemon);
	streams_free(server->streams);
	timer_free(server->timer);
	timer_free(server->deadline_timer);
	free(server);
}
