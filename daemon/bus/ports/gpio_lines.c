#include "bus/ports/gpio_lines.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/fields.h"

struct gpio_lines {
	int fd;
	unsigned count;
	enum gpio_line order[LINE_COUNT]; /* as the kernel numbers them */
	unsigned levels;
};

int gpio_chip_open(const char *path, struct gpiochip_info *chip, char reason[REASON_SIZE])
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
	glob(GPIO_CHIPS, 0, NULL, &paths);
	for (size_t i = 0; i < paths.gl_pathc && fd < 0; i++) {
		fd = gpio_chip_open(paths.gl_pathv[i], chip, reason);
		if (fd >= 0 && strcmp(chip->label, label) != 0 && strcmp(chip->name, label) != 0) {
			close(fd);
			fd = -1;
		}
	}
	globfree(&paths);
	return fd;
}

static bool find_line(int fd, const struct gpiochip_info *chip, const char *name,
		      struct gpio_v2_line_info *line)
{
	long long number = -1;

	parse_integer(name, &number);
	for (uint32_t offset = 0; offset < chip->lines; offset++) {
		*line = (struct gpio_v2_line_info){.offset = offset};
		if ((number < 0 || number == offset) &&
		    ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, line) == 0 &&
		    (number >= 0 || strcmp(line->name, name) == 0))
			return true;
	}
	return false;
}

/* Chips have other numbers on other boards and kernels, while a line keeps its name. */
static void explain_missing_line(const char *name, char *reason)
{
	glob_t paths = {0};
	long long number;
	bool found = false;

	snprintf(reason, REASON_SIZE, "the chip has no line %s", name);
	if (parse_integer(name, &number))
		return;
	glob(GPIO_CHIPS, 0, NULL, &paths);
	for (size_t i = 0; i < paths.gl_pathc && !found; i++) {
		struct gpiochip_info chip;
		struct gpio_v2_line_info line;
		char ignored[REASON_SIZE];
		int fd = gpio_chip_open(paths.gl_pathv[i], &chip, ignored);

		if (fd < 0)
			continue;
		found = find_line(fd, &chip, name, &line);
		if (found)
			text_append(reason, REASON_SIZE, "; it is on %s (%s)", paths.gl_pathv[i],
				    chip.label);
		close(fd);
	}
	globfree(&paths);
}

static bool add_line(int fd, const struct gpiochip_info *chip, const char *name,
		     struct gpio_v2_line_request *request, char *reason)
{
	struct gpio_v2_line_info line;

	if (!find_line(fd, chip, name, &line)) {
		explain_missing_line(name, reason);
		return false;
	}
	if (line.flags & GPIO_V2_LINE_FLAG_USED) {
		snprintf(reason, REASON_SIZE, "line %s is busy: in use by %s", name,
			 line.consumer[0] ? line.consumer : "the kernel");
		return false;
	}
	for (uint32_t i = 0; i < request->num_lines; i++)
		if (request->offsets[i] == line.offset) {
			snprintf(reason, REASON_SIZE,
				 "line %u is given twice, by its number and by its name",
				 line.offset);
			return false;
		}
	request->offsets[request->num_lines++] = line.offset;
	return true;
}

static uint64_t to_kernel(const struct gpio_lines *lines, unsigned set)
{
	uint64_t bits = 0;

	for (unsigned i = 0; i < lines->count; i++)
		bits |= (set >> lines->order[i] & 1) << i;
	return bits;
}

static bool request_lines(struct gpio_lines *lines, int fd, const struct gpiochip_info *chip,
			  const struct bus_config *config, uint64_t flags, char *reason)
{
	struct gpio_v2_line_request request = {
		.consumer = "glyphd",
		.config = {.flags = flags, .num_attrs = 2},
	};
	struct gpio_v2_line_config_attribute *start = request.config.attrs, *inverted = start + 1;

	for (enum gpio_line line = 0; line < LINE_COUNT; line++) {
		if (!*config->lines[line])
			continue;
		if (!add_line(fd, chip, config->lines[line], &request, reason))
			return false;
		inverted->mask |= (unsigned)config->inverted[line] << lines->count;
		lines->order[lines->count++] = line;
	}
	start->attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
	start->attr.values = to_kernel(lines, lines->levels);
	start->mask = to_kernel(lines, ~0U);
	inverted->attr.id = GPIO_V2_LINE_ATTR_ID_FLAGS;
	inverted->attr.flags = flags | GPIO_V2_LINE_FLAG_ACTIVE_LOW;
	if (ioctl(fd, GPIO_V2_GET_LINE_IOCTL, &request) < 0) {
		port_explain(reason, NULL, errno);
		return false;
	}
	lines->fd = request.fd;
	return true;
}

struct gpio_lines *gpio_lines_claim(const struct bus_config *config,
				    const struct waveform_ops *waveform, char reason[REASON_SIZE])
{
	/* Without a board and its pull-ups, a released line must not sink and pass for an answer.
	 */
	uint64_t drive = waveform->open_drain
				 ? GPIO_V2_LINE_FLAG_OPEN_DRAIN | GPIO_V2_LINE_FLAG_BIAS_PULL_UP
				 : 0;
	struct gpiochip_info chip;
	int fd = strchr(config->device, '/') ? gpio_chip_open(config->device, &chip, reason)
					     : find_chip(config->device, &chip, reason);

	if (fd < 0)
		return NULL;
	struct gpio_lines *lines = xcalloc(1, sizeof(*lines));
	lines->levels = waveform->idle;
	bool claimed =
		request_lines(lines, fd, &chip, config, GPIO_V2_LINE_FLAG_OUTPUT | drive, reason);
	close(fd);
	if (claimed)
		return lines;
	free(lines);
	return NULL;
}

void gpio_lines_release(struct gpio_lines *lines)
{
	if (lines)
		close(lines->fd);
	free(lines);
}

bool gpio_lines_set(struct gpio_lines *lines, unsigned levels)
{
	struct gpio_v2_line_values values = {.bits = to_kernel(lines, levels),
					     .mask = to_kernel(lines, levels ^ lines->levels)};

	lines->levels = levels;
	return !values.mask || ioctl(lines->fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values) == 0;
}

bool gpio_lines_get(struct gpio_lines *lines, unsigned *levels)
{
	struct gpio_v2_line_values values = {.mask = to_kernel(lines, ~0U)};

	if (ioctl(lines->fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) < 0)
		return false;
	*levels = 0;
	for (unsigned i = 0; i < lines->count; i++)
		*levels |= (unsigned)(values.bits >> i & 1) << lines->order[i];
	return true;
}
