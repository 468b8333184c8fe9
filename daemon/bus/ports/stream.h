/* The write path that serial lines and TCP connections share. */
#pragma once

#include "base/loop.h"
#include "bus/ports/port.h"

struct stream {
	struct port port;
	int fd;
	struct watch *watch; /* NULL while there is no descriptor */
	/* May be NULL. Hears what the far end sends, and its end as a length of 0. */
	void (*hear)(struct stream *stream, const char *bytes, size_t length);
	struct frame rest; /* what the kernel has not taken yet */
};

/* The descriptor must not block, and stays the caller's. */
void stream_attach(struct stream *stream, int fd);
void stream_detach(struct stream *stream);

enum port_result stream_write(struct port *port, const struct frame *frame);
bool stream_holds_bytes(struct port *port);
