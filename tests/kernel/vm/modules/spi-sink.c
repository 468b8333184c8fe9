/*
 * An SPI controller with spidev on its one chip select. It records a line for each time that the
 * chip is selected: microseconds, mode, bits in a word, speed, and the bytes.
 */
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "record.h"

static bool failing;
module_param(failing, bool, 0644);

static int transfer(struct spi_controller *bus, struct spi_message *message)
{
	struct spi_transfer *part;
	bool selected = false;

	message->status = failing ? -EIO : 0;
	list_for_each_entry(part, &message->transfers, transfer_list)
	{
		if (failing)
			break;
		if (!selected)
			record_add("%lld %u %u %u ", ktime_to_us(ktime_get()), message->spi->mode,
				   part->bits_per_word, part->speed_hz);
		/* One conversion prints 64 bytes at most. */
		for (unsigned at = 0; part->tx_buf && at < part->len; at += 64)
			record_add("%*phN", (int)min(part->len - at, 64U), part->tx_buf + at);
		message->actual_length += part->len;
		/* On the last part, the flag has the opposite meaning. */
		selected = part->cs_change == spi_transfer_is_last(bus, part);
		if (!selected)
			record_add("\n");
	}
	spi_finalize_current_message(bus);
	return 0;
}

static int __init start(void)
{
	/* spidev refuses its own name, but takes this one from its table. */
	struct spi_board_info chip = {.modalias = "dh2228fv", .max_speed_hz = 10000000};
	struct platform_device *parent = platform_device_register_simple("spi-sink", -1, NULL, 0);
	struct spi_controller *bus;

	if (IS_ERR(parent))
		return PTR_ERR(parent);
	/* Its wrapper has another name in each kernel. */
	bus = __spi_alloc_controller(&parent->dev, 0, false);
	if (!bus)
		return -ENOMEM;
	record_open("spi-sink");
	bus->bus_num = 0;
	bus->num_chipselect = 1;
	bus->mode_bits = SPI_CPOL | SPI_CPHA | SPI_LSB_FIRST;
	bus->transfer_one_message = transfer;
	return spi_register_controller(bus) ?: spi_new_device(bus, &chip) ? 0 : -ENODEV;
}
module_init(start);
MODULE_LICENSE("Dual MIT/GPL");
