/* glyphd program: stores an address, a baud rate and power-on points in a module. */
#include <errno.h>
#include <string.h>
#include <sysexits.h>
#include <termios.h>
#include <unistd.h>

#include "base/fields.h"
#include "bus/ports/tty.h"
#include "cli/tools.h"

const struct model *programmable_model(void)
{
	const struct model *const *model = models;

	while (!(*model)->program)
		model++;
	return *model;
}

static int read_address(const struct addressing *addressing, const char *text, struct error *error)
{
	long long address = -1;

	if (!text || !parse_integer(text, &address) || address < addressing->min ||
	    address > addressing->max || address == addressing->reserved)
		refuse(error, ERROR_INVALID, "--uid must be from %d to %d, and not %d",
		       addressing->min, addressing->max, addressing->reserved);
	return (int)address;
}

static int read_baud(const struct model *model, const char *option, const char *text, int fallback,
		     struct error *error)
{
	char choices[64] = "";
	long long baud = 0;

	if (!text)
		return fallback;
	parse_integer(text, &baud);
	for (const struct rate *rate = model->rates; rate->baud; rate++) {
		if (rate->baud == baud)
			return rate->baud;
		text_append(choices, sizeof(choices), "%s%d", *choices ? ", " : "", rate->baud);
	}
	refuse(error, ERROR_INVALID, "%s must be one of %s", option, choices);
	return fallback;
}

static unsigned read_points(const struct model *model, const char *text, struct error *error)
{
	AUTO_FREE char *copy = xstrdup(text ? text : "");
	unsigned points = 0;
	char *rest;

	for (char *item = strtok_r(copy, ",", &rest); item; item = strtok_r(NULL, ",", &rest)) {
		long long point;

		if (parse_integer(item, &point) && point >= 1 &&
		    point <= model->boards->geometry.width)
			points |= 1U << (point - 1);
		else
			refuse(error, ERROR_INVALID,
			       "--dots must list points from 1 to %d, as in 1,3",
			       model->boards->geometry.width);
	}
	return points;
}

static bool send_frame(const struct model *model, const char *device, int baud,
		       const struct frame *frame, char *reason)
{
	/* Longer than any frame with its gap. A daemon may have only just let go of the line. */
	const useconds_t pause = 100 * MILLISECOND + model_gap_us(model, baud);
	struct tty tty;

	if (!tty_open(&tty, device, baud, reason))
		return false;
	usleep(pause);
	errno = EIO;
	bool sent =
		write(tty.fd, frame->bytes, frame->length) == frame->length && tcdrain(tty.fd) == 0;
	if (!sent)
		port_explain(reason, NULL, errno);
	usleep(pause);
	tty_close(&tty);
	return sent;
}

int program_module(const struct program_options *options)
{
	const struct model *model = programmable_model();
	struct error error = {0};
	int from_baud =
		read_baud(model, "--from-baud", options->from_baud, model->rates[0].baud, &error);
	struct programming programming = {
		.address = read_address(model->addressing, options->uid, &error),
		.baud = read_baud(model, "--baud", options->baud, from_baud, &error),
		.points = read_points(model, options->dots, &error),
	};
	uint8_t bytes[MODULE_BYTES];
	struct frame frame = {bytes, .room = sizeof(bytes)};
	char reason[REASON_SIZE];

	if (error.kind) {
		fprintf(stderr, "glyphd: %s\n", error.message);
		return EX_USAGE;
	}
	model->program(&programming, &frame);
	if (!send_frame(model, options->device, from_baud, &frame, reason)) {
		fprintf(stderr, "glyphd: cannot use %s: %s\n", options->device, reason);
		return EX_UNAVAILABLE;
	}
	printf("Sent uid %d and %d baud to %s.\n"
	       "The frame has no address: every attached %s took it, and should show SET.\n"
	       "A power cycle must follow: switch the module off and on again.\n",
	       programming.address, programming.baud, options->device, model->title);
	return EX_OK;
}
