#include "bus/ports/stream.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static enum port_result lose(struct stream *stream, int code)
{
	if (code && code != EIO && code != EPIPE)
		port_fail(&stream->port, NULL, code);
	else
		snprintf(stream->port.reason, REASON_SIZE, "disconnected");
	if (stream->hear)
		stream->hear(stream, NULL, 0);
	return PORT_FAILED;
}

/* Half a frame must be completed: the module would take the next frame for its other half. */
static enum port_result flush(struct stream *stream)
{
	struct frame *rest = &stream->rest;
	ssize_t written = write(stream->fd, rest->bytes, rest->length);

	if (written < 0 && errno != EAGAIN)
		return lose(stream, errno);
	if (written > 0) {
		rest->length -= (int)written;
		rest->bytes += written;
	}
	watch_set(stream->watch, rest->length ? EPOLLIN | EPOLLOUT : EPOLLIN);
	return rest->length ? PORT_PENDING : PORT_DONE;
}

static void on_ready(void *data, uint32_t events)
{
	struct stream *stream = data;
	enum port_result result = PORT_PENDING;

	/* No module's answer means anything, but reading is how a hang-up shows. */
	if (events & ~EPOLLOUT) {
		char bytes[4096];
		ssize_t got = read(stream->fd, bytes, sizeof(bytes));

		if (got > 0 && stream->hear)
			stream->hear(stream, bytes, got);
		if (got == 0 || (got < 0 && (errno != EAGAIN || (events & (EPOLLHUP | EPOLLERR)))))
			result = lose(stream, got < 0 && errno != EAGAIN ? errno : 0);
	}
	if (result == PORT_PENDING && stream->rest.length)
		result = flush(stream);
	if (result != PORT_PENDING)
		stream->port.notify(stream->port.owner, result);
}

void stream_attach(struct stream *stream, int fd)
{
	stream->fd = fd;
	stream->rest.length = 0;
	stream->watch = watch_new(fd, EPOLLIN, on_ready, stream);
}

void stream_detach(struct stream *stream)
{
	watch_free(stream->watch);
	stream->watch = NULL;
}

enum port_result stream_write(struct port *port, const struct frame *frame)
{
	struct stream *stream = (struct stream *)port;

	stream->rest = *frame;
	return flush(stream);
}

/* On a socket this counts what the peer has not acknowledged, so frames cannot pile up. */
bool stream_holds_bytes(struct port *port)
{
	int count = 0;

	return ioctl(((struct stream *)port)->fd, TIOCOUTQ, &count) == 0 && count > 0;
}
