/*
 * An SPI controller with spidev on its one chip select. For each time that the chip is selected, it
 * records a header and the bytes. Formatting them would add to the benchmark's processor time.
 */
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "record.h"

static bool failing;
module_param(failing, bool, 0644);

struct header {
	u64 nanoseconds;
	u32 mode, bits, speed, length;
};

static int take(struct spi_device *chip, struct spi_transfer *part)
{
	struct header header = {ktime_get_ns(), chip->mode, part->bits_per_word, part->speed_hz,
				part->len};

	if (failing || !part->tx_buf || record.size + sizeof(header) + part->len > sizeof(received))
		return -EIO;
	memcpy(received + record.size, &header, sizeof(header));
	memcpy(received + record.size + sizeof(header), part->tx_buf, part->len);
	record.size += sizeof(header) + part->len;
	return 0;
}

static int take_message(struct spi_controller *bus, struct spi_message *message)
{
	struct spi_transfer *part =
		list_first_entry(&message->transfers, typeof(*part), transfer_list);

	/* So each record is one whole pulse of the chip select. */
	message->status = spi_transfer_is_last(bus, part) && !part->cs_change
				  ? take(message->spi, part)
				  : -EINVAL;
	message->actual_length = part->len;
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
	bus->transfer_one_message = take_message;
	return spi_register_controller(bus) ?: spi_new_device(bus, &chip) ? 0 : -ENODEV;
}
module_init(start);
MODULE_LICENSE("Dual MIT/GPL");
