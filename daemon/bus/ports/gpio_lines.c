#include "bus/ports/gpio_lines.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/fields.h"

enum {
	ALL_LINES = (1 << LINE_COUNT) - 1
};

static int open_chip(const char *path, struct gpiochip_info *chip, char *reason)
{
	int fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);

	if (fd < 0) {
		port_explain(reason, path, errno);
		return -1;
	}
	if (ioctl(fd, GPIO_GET_CHIPINFO_IOCTL, chip) == 0)
		return fd;
	snprintf(reason, REASON_SIZE, "not a GPIO chip");
	close(fd);
	return -1;
}

/* A chip that may not be opened could be the one, so its reason stands. */
static int find_chip(const char *label, struct gpiochip_info *chip, char *reason)
{
	glob_t paths = {0};
	int fd = -1;

	snprintf(reason, REASON_SIZE, "no GPIO chip has the label %.64s", label);
	glob("/dev/gpiochip*", 0, NULL, &paths);
	for (size_t i = 0; i < paths.gl_pathc && fd < 0; i++) {
		fd = open_chip(paths.gl_pathv[i], chip, reason);
		if (fd >= 0 && strcmp(chip->label, label) != 0 && strcmp(chip->name, label) != 0) {
			close(fd);
			fd = -1;
		}
	}
	globfree(&paths);
	return fd;
}

static bool find_line(int fd, const struct gpiochip_info *chip, const char *name, uint32_t *offset,
		      char *reason)
{
	long long number = -1;

	parse_integer(name, &number);
	for (*offset = 0; *offset < chip->lines; ++*offset) {
		struct gpio_v2_line_info line = {.offset = *offset};

		if ((number >= 0 && number != *offset) ||
		    ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &line) < 0 ||
		    (number < 0 && strcmp(line.name, name) != 0))
			continue;
		if (!(line.flags & GPIO_V2_LINE_FLAG_USED))
			return true;
		snprintf(reason, REASON_SIZE, "line %s is busy: in use by %s", name,
			 line.consumer[0] ? line.consumer : "the kernel");
		return false;
	}
	snprintf(reason, REASON_SIZE, "the chip has no line %s", name);
	return false;
}

static int request_lines(int fd, const struct gpiochip_info *chip, const struct bus_config *config,
			 unsigned levels, char *reason)
{
	struct gpio_v2_line_request request = {
		.consumer = "glyphd",
		.num_lines = LINE_COUNT,
		.config = {.flags = GPIO_V2_LINE_FLAG_OUTPUT, .num_attrs = 2},
	};
	struct gpio_v2_line_config_attribute *start = request.config.attrs, *inverted = start + 1;

	start->attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
	start->attr.values = levels;
	start->mask = ALL_LINES;
	inverted->attr.id = GPIO_V2_LINE_ATTR_ID_FLAGS;
	inverted->attr.flags = GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_ACTIVE_LOW;
	for (int line = 0; line < LINE_COUNT; line++) {
		if (!find_line(fd, chip, config->lines[line], &request.offsets[line], reason))
			return -1;
		inverted->mask |= (unsigned)config->inverted[line] << line;
	}
	if (ioctl(fd, GPIO_V2_GET_LINE_IOCTL, &request) == 0)
		return request.fd;
	port_explain(reason, NULL, errno);
	return -1;
}

int gpio_lines_claim(const struct bus_config *config, unsigned levels, char reason[REASON_SIZE])
{
	struct gpiochip_info chip;
	int fd = strchr(config->device, '/') ? open_chip(config->device, &chip, reason)
					     : find_chip(config->device, &chip, reason);

	if (fd < 0)
		return -1;
	int lines = request_lines(fd, &chip, config, levels, reason);
	close(fd);
	return lines;
}

bool gpio_lines_set(int fd, unsigned levels)
{
	struct gpio_v2_line_values values = {.bits = levels, .mask = ALL_LINES};

	return ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values) == 0;
}
