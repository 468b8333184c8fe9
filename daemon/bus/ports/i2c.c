/* An I2C adapter, one byte per transfer. A stuck bus blocks for a second, so writes are jobs. */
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
	bool plain; /* it takes write(); the others know only SMBus */
	bool writing, closing;

	/* The job's own while it runs. */
	uint8_t bytes[MODULE_BYTES];
	int length;
	uint8_t address;
	int code;
};

static enum port_result i2c_open(struct port *port)
{
	struct i2c *i2c = (struct i2c *)port;
	const char *path = port->config->device;
	unsigned long functions = 0;

	i2c->fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	if (i2c->fd < 0)
		return port_fail(port, path, errno);
	if (ioctl(i2c->fd, I2C_FUNCS, &functions) < 0 ||
	    !(functions & (I2C_FUNC_I2C | I2C_FUNC_SMBUS_WRITE_BYTE))) {
		snprintf(port->reason, REASON_SIZE, "not an I2C adapter that can send a byte");
		return PORT_FAILED;
	}
	i2c->plain = functions & I2C_FUNC_I2C;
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

static bool send_byte(const struct i2c *i2c, uint8_t byte)
{
	struct i2c_smbus_ioctl_data transfer = {I2C_SMBUS_WRITE, byte, I2C_SMBUS_BYTE, NULL};

	return i2c->plain ? write(i2c->fd, &byte, 1) == 1
			  : ioctl(i2c->fd, I2C_SMBUS, &transfer) == 0;
}

static void send_frame(void *data)
{
	struct i2c *i2c = data;
	bool sent = ioctl(i2c->fd, I2C_SLAVE, (unsigned long)i2c->address) == 0;

	for (int i = 0; sent && i < i2c->length; i++)
		sent = send_byte(i2c, i2c->bytes[i]);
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

	memcpy(i2c->bytes, frame->bytes, frame->length);
	i2c->length = frame->length;
	i2c->address = frame->address;
	i2c->writing = true;
	job_start(send_frame, on_sent, i2c);
	return PORT_PENDING;
}

const struct port_ops i2c_port = {
	.size = sizeof(struct i2c),
	.acknowledges = true,
	.open = i2c_open,
	.write = i2c_write,
	.close = i2c_close,
};
