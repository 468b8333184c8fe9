/* glyphd ports: what a bus can use. Nothing is sent, and no GPIO line is claimed. */
#include <glob.h>
#include <libserialport.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sysexits.h>
#include <unistd.h>

#include "base/file.h"
#include "bus/ports/gpio_lines.h"
#include "cli/tools.h"

enum {
	COLUMNS = 80
};

/* The paths that survive replugging. */
static void print_links(const char *device, const char *pattern)
{
	glob_t links = {0};

	glob(pattern, 0, NULL, &links);
	for (size_t i = 0; i < links.gl_pathc; i++) {
		AUTO_FREE char *target = realpath(links.gl_pathv[i], NULL);

		if (text_equal(target, device))
			printf("  %s\n", links.gl_pathv[i]);
	}
	globfree(&links);
}

static void print_serial(const struct sp_port *port)
{
	const char *names[] = {sp_get_port_usb_manufacturer(port), sp_get_port_usb_product(port),
			       sp_get_port_usb_serial(port)};
	char line[512] = "";
	int vendor, product;

	if (sp_get_port_usb_vid_pid(port, &vendor, &product) == SP_OK)
		text_append(line, sizeof(line), "  USB %04x:%04x", vendor, product);
	for (size_t i = 0; i < COUNT(names); i++)
		if (names[i])
			text_append(line, sizeof(line), " %s", names[i]);
	/* A device chooses its own names. */
	text_make_printable(line);
	printf("%s%s\n", sp_get_port_name(port), line);
	print_links(sp_get_port_name(port), "/dev/serial/by-id/*");
	print_links(sp_get_port_name(port), "/dev/serial/by-path/*");
}

static bool list_serial(void)
{
	struct sp_port **ports;

	if (sp_list_ports(&ports) != SP_OK) {
		fputs("glyphd: cannot list the serial ports\n", stderr);
		return false;
	}
	for (size_t i = 0; ports[i]; i++)
		print_serial(ports[i]);
	if (!ports[0])
		puts("No serial ports were found.");
	sp_free_port_list(ports);
	return true;
}

static void print_i2c(const char *path)
{
	AUTO_FREE char *file = xformat("/sys/class/i2c-dev%s/name", strrchr(path, '/'));
	AUTO_FREE char *name = NULL;
	size_t length;

	if (file_read(file, 4096, &name, &length) != 0) {
		printf("%s  I2C\n", path);
		return;
	}
	name[strcspn(name, "\n")] = 0;
	text_make_printable(name);
	printf("%s  I2C %s\n", path, name);
}

static void print_spi(const char *path)
{
	printf("%s  SPI\n", path);
}

/* Only the lines that a bus could name and have. */
static void print_free_lines(int fd, const struct gpiochip_info *chip)
{
	size_t column = 0;

	for (uint32_t offset = 0; offset < chip->lines; offset++) {
		struct gpio_v2_line_info line = {.offset = offset};

		if (ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &line) < 0 || !*line.name ||
		    (line.flags & GPIO_V2_LINE_FLAG_USED))
			continue;
		text_make_printable(line.name);
		if (column == 0)
			column = printf("  free:");
		else if (column + 1 + strlen(line.name) >= COLUMNS)
			column = printf("\n       ") - 1;
		column += printf(" %s", line.name);
	}
	if (column)
		putchar('\n');
}

static void print_gpio(const char *path)
{
	struct gpiochip_info chip;
	char reason[REASON_SIZE];
	int fd = gpio_chip_open(path, &chip, reason);

	if (fd < 0) {
		printf("%s  GPIO (%s)\n", path, reason);
		return;
	}
	text_make_printable(chip.label);
	printf("%s  GPIO %s, %u lines\n", path, chip.label, chip.lines);
	print_free_lines(fd, &chip);
	close(fd);
}

static void list_nodes(const char *pattern, void (*print)(const char *path), const char *none)
{
	glob_t paths = {0};

	glob(pattern, 0, NULL, &paths);
	for (size_t i = 0; i < paths.gl_pathc; i++)
		print(paths.gl_pathv[i]);
	if (!paths.gl_pathc)
		puts(none);
	globfree(&paths);
}

int list_ports(void)
{
	bool listed = list_serial();

	list_nodes("/dev/i2c-*", print_i2c,
		   "No I2C adapters were found. On a Raspberry Pi, turn I2C on in raspi-config.");
	list_nodes("/dev/spidev*", print_spi,
		   "No SPI devices were found. On a Raspberry Pi, turn SPI on in raspi-config.");
	list_nodes(GPIO_CHIPS, print_gpio, "No GPIO chips were found.");
	return listed ? EX_OK : EX_UNAVAILABLE;
}
