/*
 * A serial device server in raw mode. One whose own device is missing or busy accepts, says why
 * and closes, so a connection counts only once it has lasted for a moment.
 */
#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/job.h"
#include "bus/ports/stream.h"

enum {
	CONNECT_SECONDS = 5,
	IDLE_SECONDS = 15,
	PROBE_SECONDS = 5,
	DEAD_MILLISECONDS = 30000
};

#define TRIAL (200 * MILLISECOND)
/* A connection that ends sooner was turned away, and the next has to last this long. */
#define LONG_TRIAL (1500 * MILLISECOND)

struct tcp {
	struct stream stream;
	struct attempt *attempt;
	struct timer *trial;
	usec connected_at;
	bool turned_away;
	char said[120]; /* the server's first words */
};

/* A name lookup may hang, so this can outlive its port. */
struct attempt {
	struct tcp *tcp; /* NULL once nobody waits */
	struct bus_config config;
	int fd;
	char reason[REASON_SIZE];
};

static void set_option(int fd, int level, int name, int value)
{
	setsockopt(fd, level, name, &value, sizeof(value));
}

static int connect_to(const struct addrinfo *address, char *reason)
{
	int fd = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
	struct timeval patience = {.tv_sec = CONNECT_SECONDS};

	if (fd < 0) {
		port_explain(reason, NULL, errno);
		return -1;
	}
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof(patience));
	if (connect(fd, address->ai_addr, address->ai_addrlen) < 0) {
		port_explain(reason, NULL, errno == EINPROGRESS ? ETIMEDOUT : errno);
		close(fd);
		return -1;
	}
	fcntl(fd, F_SETFL, O_NONBLOCK);
	set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
	set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
	set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, IDLE_SECONDS);
	set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, PROBE_SECONDS);
	set_option(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, DEAD_MILLISECONDS);
	return fd;
}

static void run_attempt(void *data)
{
	struct attempt *attempt = data;
	struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *found;
	char service[8];

	snprintf(service, sizeof(service), "%d", attempt->config.tcp_port);
	int code = getaddrinfo(attempt->config.device, service, &hints, &found);
	if (code) {
		snprintf(attempt->reason, REASON_SIZE, "cannot look up the host: %s",
			 gai_strerror(code));
		return;
	}
	for (struct addrinfo *address = found; address && attempt->fd < 0;
	     address = address->ai_next)
		attempt->fd = connect_to(address, attempt->reason);
	freeaddrinfo(found);
}

static void hear(struct stream *stream, const char *bytes, size_t length)
{
	struct tcp *tcp = (struct tcp *)stream;

	if (length) {
		text_append(tcp->said, sizeof(tcp->said), "%.*s", (int)length, bytes);
		return;
	}
	tcp->turned_away = clock_now() - tcp->connected_at < LONG_TRIAL;
	if (!tcp->turned_away)
		return;
	for (char *end = tcp->said; (end = strpbrk(end, "\r\n"));)
		*end = ' ';
	text_make_printable(tcp->said);
	AUTO_FREE char *said = text_trim(tcp->said);
	snprintf(stream->port.reason, REASON_SIZE, "the server accepts and then disconnects%s%s%s",
		 *said ? ", saying \"" : "", said, *said ? "\"" : "");
}

static void on_trial_passed(void *data)
{
	struct port *port = data;

	port->notify(port->owner, PORT_DONE);
}

static void on_attempted(void *data)
{
	AUTO_FREE struct attempt *attempt = data;
	struct tcp *tcp = attempt->tcp;

	if (!tcp) {
		if (attempt->fd >= 0)
			close(attempt->fd);
		return;
	}
	struct port *port = &tcp->stream.port;
	tcp->attempt = NULL;
	if (attempt->fd < 0) {
		memcpy(port->reason, attempt->reason, REASON_SIZE);
		port->notify(port->owner, PORT_FAILED);
		return;
	}
	stream_attach(&tcp->stream, attempt->fd);
	tcp->said[0] = 0;
	tcp->connected_at = clock_now();
	timer_set(tcp->trial, tcp->connected_at + (tcp->turned_away ? LONG_TRIAL : TRIAL));
}

static enum port_result tcp_open(struct port *port)
{
	struct tcp *tcp = (struct tcp *)port;

	port->jittery = port->lags = true;
	tcp->stream.hear = hear;
	/* It must not outrank the descriptor, on which the end may have come meanwhile. */
	tcp->trial = timer_new(TIMER_SHARING, on_trial_passed, tcp);
	tcp->attempt = xmalloc(sizeof(*tcp->attempt));
	*tcp->attempt = (struct attempt){.tcp = tcp, .config = *port->config, .fd = -1};
	job_start(run_attempt, on_attempted, tcp->attempt);
	return PORT_PENDING;
}

static enum port_result tcp_close(struct port *port)
{
	struct tcp *tcp = (struct tcp *)port;

	if (tcp->attempt)
		tcp->attempt->tcp = NULL;
	tcp->attempt = NULL;
	timer_free(tcp->trial);
	if (tcp->stream.watch) {
		stream_detach(&tcp->stream);
		close(tcp->stream.fd);
	}
	return PORT_DONE;
}

const struct port_ops tcp_port = {
	.size = sizeof(struct tcp),
	.open = tcp_open,
	.write = stream_write,
	.holds_bytes = stream_holds_bytes,
	.close = tcp_close,
};
