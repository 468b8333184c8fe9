/*
 * A spidev device in mode 0. A frame is one transfer, so chip select rises once, after it. No chip
 * can hold the clock, so a transfer's time is known, and a short one costs less than a job would.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/job.h"
#include "bus/ports/port.h"

#define LONGEST_ON_THE_LOOP MILLISECOND

struct spi {
	struct port port;
	int fd;
	bool closing;

	/* The job's own while it runs. */
	uint8_t *copy; /* of the frame's bytes; NULL while there is no job */
	int length;
	int code;
};

static enum port_result spi_open(struct port *port)
{
	struct spi *spi = (struct spi *)port;
	const char *path = port->config->device;
	uint32_t speed = port->config->speed;
	uint8_t mode, bits = 8;

	spi->fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	if (spi->fd < 0)
		return port_fail(port, path, errno);
	if (ioctl(spi->fd, SPI_IOC_RD_MODE, &mode) < 0) {
		snprintf(port->reason, REASON_SIZE, "not an SPI device");
		return PORT_FAILED;
	}
	/* It keeps whatever its last user left. This also puts the highest bit first. */
	mode = SPI_MODE_0;
	if (flock(spi->fd, LOCK_EX | LOCK_NB) < 0 || ioctl(spi->fd, SPI_IOC_WR_MODE, &mode) < 0 ||
	    ioctl(spi->fd, SPI_IOC_WR_BITS_PER_WORD, &bits) < 0 ||
	    ioctl(spi->fd, SPI_IOC_WR_MAX_SPEED_HZ, &speed) < 0)
		return port_fail(port, NULL, errno);
	return PORT_DONE;
}

static enum port_result spi_close(struct port *port)
{
	struct spi *spi = (struct spi *)port;

	spi->closing = spi->copy != NULL;
	if (spi->closing)
		return PORT_PENDING;
	if (spi->fd >= 0)
		close(spi->fd);
	return PORT_DONE;
}

static void transfer(struct spi *spi, const uint8_t *bytes, int length)
{
	spi->code = write(spi->fd, bytes, length) < 0 ? errno : 0;
}

static void transfer_copy(void *data)
{
	struct spi *spi = data;

	transfer(spi, spi->copy, spi->length);
}

/* A controller that fails opens as well as ever, so reopening it would only make the bus flap. */
static enum port_result judge(struct spi *spi)
{
	char why[REASON_SIZE];

	if (spi->code == 0)
		return PORT_DONE;
	if (spi->code == ESHUTDOWN)
		return port_fail(&spi->port, NULL, ENOENT);
	port_explain(why, NULL, spi->code);
	snprintf(spi->port.reason, REASON_SIZE, "the SPI transfer failed: %.100s", why);
	return PORT_NO_ANSWER;
}

static void on_sent(void *data)
{
	struct spi *spi = data;

	free(spi->copy);
	spi->copy = NULL;
	spi->port.notify(spi->port.owner, spi->closing ? spi_close(&spi->port) : judge(spi));
}

static enum port_result spi_write(struct port *port, const struct frame *frame)
{
	struct spi *spi = (struct spi *)port;

	if (SECOND * 8 * frame->length <= LONGEST_ON_THE_LOOP * port->config->speed) {
		transfer(spi, frame->bytes, frame->length);
		return judge(spi);
	}
	spi->copy = memcpy(xmalloc(frame->length), frame->bytes, frame->length);
	spi->length = frame->length;
	job_start(transfer_copy, on_sent, spi);
	return PORT_PENDING;
}

const struct port_ops spi_port = {
	.size = sizeof(struct spi),
	.open = spi_open,
	.write = spi_write,
	.close = spi_close,
};
