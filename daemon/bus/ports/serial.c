/* A serial line. Real hardware is opened and closed off the loop; a pty needs no such care. */
#include "base/job.h"
#include "bus/ports/stream.h"
#include "bus/ports/tty.h"

/* While a job runs, the bus waits for it, and leaves the port and its configuration alone. */
struct serial {
	struct stream stream;
	struct tty tty;
	bool opening; /* a job is opening it, and it is still wanted */
	bool opened;
};

static void open_tty(void *data)
{
	struct serial *serial = data;
	struct port *port = &serial->stream.port;

	serial->opened =
		tty_open(&serial->tty, port->config->device, port->config->baud, port->reason);
}

static void close_tty(void *data)
{
	struct serial *serial = data;

	if (serial->opened)
		tty_close(&serial->tty);
	serial->opened = false;
}

static void on_closed(void *data)
{
	struct port *port = data;

	port->notify(port->owner, PORT_DONE);
}

static enum port_result finish_opening(struct serial *serial)
{
	serial->opening = false;
	if (!serial->opened)
		return PORT_FAILED;
	serial->stream.port.jittery = serial->tty.usb;
	serial->stream.port.lags = serial->tty.hardware;
	stream_attach(&serial->stream, serial->tty.fd);
	return PORT_DONE;
}

static void on_opened(void *data)
{
	struct serial *serial = data;
	struct port *port = &serial->stream.port;

	if (serial->opening)
		port->notify(port->owner, finish_opening(serial));
	else
		job_start(close_tty, on_closed, serial);
}

static enum port_result serial_open(struct port *port)
{
	struct serial *serial = (struct serial *)port;

	if (!tty_is_hardware(port->config->device)) {
		open_tty(serial);
		return finish_opening(serial);
	}
	serial->opening = true;
	job_start(open_tty, on_opened, serial);
	return PORT_PENDING;
}

static enum port_result serial_close(struct port *port)
{
	struct serial *serial = (struct serial *)port;

	if (serial->opening) {
		serial->opening = false;
		return PORT_PENDING;
	}
	stream_detach(&serial->stream);
	if (serial->tty.hardware) {
		job_start(close_tty, on_closed, serial);
		return PORT_PENDING;
	}
	close_tty(serial);
	return PORT_DONE;
}

const struct port_ops serial_port = {
	.size = sizeof(struct serial),
	.open = serial_open,
	.write = stream_write,
	.holds_bytes = stream_holds_bytes,
	.close = serial_close,
};
