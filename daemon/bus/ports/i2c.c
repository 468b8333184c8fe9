/* An I2C adapter. A stuck bus blocks for a second, so writes are jobs. */
#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/job.h"
#include "bus/ports/port.h"

struct i2c {
	struct port port;
	int fd;
	unsigned long functions;
	bool writing, closing;

	/* The job's own while it runs. */
	uint8_t bytes[MODULE_BYTES];
	int length;
	uint8_t address;
	bool bytewise;
	int code;
};

static enum port_result i2c_open(struct port *port)
{
	struct i2c *i2c = (struct i2c *)port;
	const char *path = port->config->device;

	i2c->fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	if (i2c->fd < 0)
		return port_fail(port, path, errno);
	if (ioctl(i2c->fd, I2C_FUNCS, &i2c->functions) < 0 ||
	    !(i2c->functions & (I2C_FUNC_I2C | I2C_FUNC_SMBUS_WRITE_BYTE))) {
		snprintf(port->reason, REASON_SIZE, "not an I2C adapter that can send a byte");
		return PORT_FAILED;
	}
	port->acknowledges = true;
	return PORT_DONE;
}

static enum port_result i2c_close(struct port *port)
{
	struct i2c *i2c = (struct i2c *)port;

	i2c->closing = i2c->writing;
	if (i2c->closing)
		return PORT_PENDING;
	if (i2c->fd >= 0)
		close(i2c->fd);
	return PORT_DONE;
}

static bool smbus_write(const struct i2c *i2c, uint8_t first, uint32_t kind,
			union i2c_smbus_data *rest)
{
	struct i2c_smbus_ioctl_data transfer = {I2C_SMBUS_WRITE, first, kind, rest};

	return ioctl(i2c->fd, I2C_SMBUS, &transfer) == 0;
}

/* Uses whatever the adapter has that puts the same bytes on the wire. */
static bool send_transfer(const struct i2c *i2c, const uint8_t *bytes, int length)
{
	union i2c_smbus_data rest;

	if (i2c->functions & I2C_FUNC_I2C)
		return write(i2c->fd, bytes, length) == length;
	if (length == 1)
		return smbus_write(i2c, bytes[0], I2C_SMBUS_BYTE, NULL);
	if ((i2c->functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK) &&
	    length - 1 <= I2C_SMBUS_BLOCK_MAX) {
		rest.block[0] = (uint8_t)(length - 1);
		memcpy(rest.block + 1, bytes + 1, length - 1);
		return smbus_write(i2c, bytes[0], I2C_SMBUS_I2C_BLOCK_DATA, &rest);
	}
	/* It has nothing that long. The first byte names a register, and the rest fill it and the
	 * next. */
	for (int i = 1; i < length; i++) {
		rest.byte = bytes[i];
		if (!smbus_write(i2c, (uint8_t)(bytes[0] + i - 1), I2C_SMBUS_BYTE_DATA, &rest))
			return false;
	}
	return true;
}

static void send_frame(void *data)
{
	struct i2c *i2c = data;
	int length = i2c->bytewise ? 1 : i2c->length;
	bool sent = ioctl(i2c->fd, I2C_SLAVE, (unsigned long)i2c->address) == 0;

	for (int at = 0; sent && at < i2c->length; at += length)
		sent = send_transfer(i2c, i2c->bytes + at, length);
	i2c->code = sent ? 0 : errno;
}

static enum port_result judge(struct i2c *i2c)
{
	struct port *port = &i2c->port;
	int code = i2c->code;

	if (code == 0)
		return PORT_DONE;
	/* The same codes come from a missing chip and from an adapter that was pulled out. */
	if (access(port->config->device, F_OK) < 0)
		return port_fail(port, NULL, ENOENT);
	if (code == ENXIO || code == EREMOTEIO || code == ENODEV || code == EIO)
		snprintf(port->reason, REASON_SIZE, "no chip answers at 0x%02x", i2c->address);
	else if (code == EOPNOTSUPP)
		snprintf(port->reason, REASON_SIZE,
			 "the adapter cannot send two bytes in one transfer");
	else if (code == EBUSY)
		snprintf(port->reason, REASON_SIZE, "a kernel driver holds 0x%02x", i2c->address);
	else if (code == ETIMEDOUT || code == EAGAIN)
		snprintf(port->reason, REASON_SIZE, "the bus is stuck, or has another master");
	else
		port_explain(port->reason, NULL, code);
	return PORT_NO_ANSWER;
}

static void on_sent(void *data)
{
	struct i2c *i2c = data;

	i2c->writing = false;
	i2c->port.notify(i2c->port.owner, i2c->closing ? i2c_close(&i2c->port) : judge(i2c));
}

static enum port_result i2c_write(struct port *port, const struct frame *frame)
{
	struct i2c *i2c = (struct i2c *)port;

	assert(frame->length <= MODULE_BYTES);
	memcpy(i2c->bytes, frame->bytes, frame->length);
	i2c->length = frame->length;
	i2c->address = frame->address;
	i2c->bytewise = frame->bytewise;
	i2c->writing = true;
	job_start(send_frame, on_sent, i2c);
	return PORT_PENDING;
}

const struct port_ops i2c_port = {
	.size = sizeof(struct i2c),
	.open = i2c_open,
	.write = i2c_write,
	.close = i2c_close,
};
