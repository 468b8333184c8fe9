#include "fake_port.h"

#include <assert.h>
#include <errno.h>
#include <string.h>

#include "fake_clock.h"

struct wire wires[WIRES];

static struct wire *wire_of(const struct port *port)
{
	const char *number = text_after(port->config->device, "/wire/");

	assert(number && *number - '0' < WIRES);
	return &wires[*number - '0'];
}

static enum port_result fake_open(struct port *port)
{
	struct wire *wire = wire_of(port);

	assert(!wire->open);
	if (wire->unplugged)
		return port_fail(port, NULL, ENOENT);
	wire->open = true;
	wire->opens++;
	wire->port = port;
	port->acknowledges = port->config->type == PORT_I2C;
	port->jittery = port->lags = wire->usb;
	return PORT_DONE;
}

static void check_gap(const struct wire *wire, const char *what)
{
	usec missing = wire->ends_at + wire->gap - clock_now();

	if (missing > 0) {
		fprintf(stderr, "short gap: %s came %lld us too soon\n", what, (long long)missing);
		abort();
	}
}

static enum port_result fake_close(struct port *port)
{
	struct wire *wire = wire_of(port);

	/* A frame that is stuck for good is given up. */
	if (wire->open && !wire->unplugged && wire->ends_at < clock_now() + MINUTE)
		check_gap(wire, "the close");
	wire->open = false;
	return PORT_DONE;
}

/* In the datasheet's bit order: e d c g point f b a. */
static char read_digit(uint8_t byte)
{
	static const uint8_t shapes[] = {0xE7, 0x22, 0xD3, 0x73, 0x36, 0x75,
					 0xF5, 0x23, 0xF7, 0x77, 0x10, 0};
	const uint8_t *shape = memchr(shapes, byte & ~0x08, sizeof(shapes));

	return "0123456789- ?"[shape ? shape - shapes : (int)sizeof(shapes)];
}

static void obey(struct fake_module *module, const struct frame *frame)
{
	char *to = module->text;

	module->dim ^= frame->bytes[1] == 'n';
	if (frame->bytes[1] != 'a')
		return;
	for (int i = 2; i < frame->length; i++) {
		*to++ = read_digit(frame->bytes[i]);
		if (frame->bytes[i] & 0x08)
			*to++ = '.';
	}
	*to = 0;
	module->pictures++;
	module->drawn_at = clock_now();
}

static enum port_result fake_write(struct port *port, const struct frame *frame)
{
	struct wire *wire = wire_of(port);
	int baud = port->config->baud;

	assert(wire->open);
	check_gap(wire, "a frame");
	wire->started_at = clock_now();
	/* At worst, the bytes start to leave only as the call returns. */
	fake_clock_spend(wire->write_cost);
	wire->ends_at = clock_now() + wire->lag;
	if (baud)
		wire->ends_at += (SECOND * 10 * frame->length + baud - 1) / baud;
	wire->gap = wire->gap_after ? wire->gap_after(frame)
				    : (baud == 9600    ? 10
				       : baud == 19200 ? 5
						       : 3) *
					      MILLISECOND;
	wire->lag = 0;
	if (frame->address && frame->address == wire->missing) {
		wire->unanswered++;
		snprintf(port->reason, REASON_SIZE, "nobody at %#x", frame->address);
		return PORT_NO_ANSWER;
	}

	struct logged_frame *logged = &wire->log[wire->frames++ % COUNT(wire->log)];
	*logged = (struct logged_frame){
		.length = frame->length, .address = frame->address, .at = clock_now()};
	memcpy(logged->bytes, frame->bytes, frame->length);
	if (!wire->gap_after)
		obey(&wire->modules[frame->bytes[0]], frame);
	return PORT_DONE;
}

/* The kernel does not count what the chip holds, which may be the whole frame. */
static bool fake_holds_bytes(struct port *port)
{
	const struct wire *wire = wire_of(port);
	const struct logged_frame *last = &wire->log[(wire->frames - 1) % COUNT(wire->log)];

	return clock_now() <
	       wire->ends_at - howmany(SECOND * 10 * last->length, port->config->baud);
}

void wire_unplug(struct wire *wire)
{
	wire->unplugged = true;
	if (wire->open)
		wire->port->notify(wire->port->owner, port_fail(wire->port, NULL, EIO));
}

#define FAKE_PORT {sizeof(struct port), fake_open, fake_write, fake_holds_bytes, fake_close}

const struct port_ops serial_port = FAKE_PORT, tcp_port = FAKE_PORT, i2c_port = FAKE_PORT,
		      spi_port = FAKE_PORT, gpio_port = FAKE_PORT;
