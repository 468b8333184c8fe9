/* A serial device server in raw mode. */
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

struct tcp {
	struct stream stream;
	struct dial *dial;
};

/* A name lookup may hang, so this can outlive its port. */
struct dial {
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

static void run_dial(void *data)
{
	struct dial *dial = data;
	struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *found;
	char service[8];

	snprintf(service, sizeof(service), "%d", dial->config.tcp_port);
	int code = getaddrinfo(dial->config.device, service, &hints, &found);
	if (code) {
		snprintf(dial->reason, REASON_SIZE, "cannot look up the host: %s",
			 gai_strerror(code));
		return;
	}
	for (struct addrinfo *address = found; address && dial->fd < 0; address = address->ai_next)
		dial->fd = connect_to(address, dial->reason);
	freeaddrinfo(found);
}

static void on_dialled(void *data)
{
	AUTO_FREE struct dial *dial = data;
	struct tcp *tcp = dial->tcp;

	if (!tcp) {
		if (dial->fd >= 0)
			close(dial->fd);
		return;
	}
	struct port *port = &tcp->stream.port;
	tcp->dial = NULL;
	memcpy(port->reason, dial->reason, REASON_SIZE);
	if (dial->fd >= 0)
		stream_attach(&tcp->stream, dial->fd);
	port->notify(port->owner, dial->fd >= 0 ? PORT_DONE : PORT_FAILED);
}

static enum port_result tcp_open(struct port *port)
{
	struct tcp *tcp = (struct tcp *)port;

	port->jittery = port->lags = true;
	tcp->dial = xmalloc(sizeof(*tcp->dial));
	*tcp->dial = (struct dial){.tcp = tcp, .config = *port->config, .fd = -1};
	job_start(run_dial, on_dialled, tcp->dial);
	return PORT_PENDING;
}

static enum port_result tcp_close(struct port *port)
{
	struct tcp *tcp = (struct tcp *)port;

	if (tcp->dial)
		tcp->dial->tcp = NULL;
	tcp->dial = NULL;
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
