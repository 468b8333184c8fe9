#include "driver.h"

#include <errno.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "config/load.h"
#include "display/bound/router.h"
#include "display/command.h"
#include "display/operations.h"
#include "plug.h"
#include "saved/store.h"
#include "tests/unit/fake_clock.h"

static struct hub hub;
static struct router router;
static struct config *config;
static struct store *store;
static struct port *open_port;
static char *folder;
static bool rough, dead;

/* The linker sends the log here, and spares the disk. */
PRINTF(2, 3) void __wrap_log_line(int priority, const char *format, ...); // NOLINT
void __wrap_log_line(int priority, const char *format, ...)		  // NOLINT
{
}

PRINTF(3, 4) void __wrap_log_limited(struct limiter *, int, const char *, ...);		// NOLINT
void __wrap_log_limited(struct limiter *limiter, int priority, const char *format, ...) // NOLINT
{
}

int fsync(int fd)
{
	return 0;
}

static void catch_up(bool daemon_ran)
{
	if (!dead)
		wire_pass(clock_now() - HOUR, daemon_ran);
}

static bool answers(const struct port *port)
{
	return port->config->type == PORT_I2C || wire_acknowledges();
}

static enum port_result open_wire(struct port *port)
{
	catch_up(true);
	if (dead || (wire_is_unplugged() && !answers(port))) {
		if (!dead)
			wire_lose();
		return port_fail(port, NULL, ENOENT);
	}
	open_port = port;
	port->acknowledges = answers(port);
	port->jittery = rough && port->config->baud;
	wire_open(port->config->baud);
	return PORT_DONE;
}

static enum port_result write_wire(struct port *port, const struct frame *frame)
{
	if (dead)
		return port_fail(port, NULL, EIO);
	fake_clock_spend(rough && port->config->baud && one_in(4) ? dice(2000) : 0);
	if (wire_carry(clock_now() - HOUR, frame->address, frame->bytes, frame->length))
		return PORT_DONE;
	port_fail(port, NULL, EIO);
	return answers(port) ? PORT_NO_ANSWER : PORT_FAILED;
}

static enum port_result close_wire(struct port *port)
{
	if (open_port == port)
		open_port = NULL;
	return PORT_DONE;
}

#define WIRE \
	.size = sizeof(struct port), .open = open_wire, .write = write_wire, .close = close_wire

const struct port_ops serial_port = {WIRE}, tcp_port = {WIRE}, gpio_port = {WIRE},
		      spi_port = {WIRE}, i2c_port = {WIRE};

static usec be_late(void)
{
	return one_in(4) ? dice(1000) : 0;
}

void driver_begin(bool is_rough)
{
	const char *parent = getenv("TMPDIR");

	folder = xformat("%s/glyphd-promise-XXXXXX", parent ? parent : "/tmp");
	if (!mkdtemp(folder))
		abort();
	json_init();
	setenv("TZ", "UTC0", 1);
	tzset();
	/* 2026-01-15, at noon. */
	fake_clock_reset(1768478400 * SECOND);
	rough = is_rough;
	fake_clock_lateness = rough ? be_late : NULL;
}

void driver_end(void)
{
	AUTO_FREE char *pattern = xformat("%s/*", folder);
	glob_t files = {0};

	glob(pattern, 0, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc; i++)
		unlink(files.gl_pathv[i]);
	globfree(&files);
	rmdir(folder);
	free(folder);
}

/* This and shut_down() keep the order of app.c. */
void driver_configure(const char *yaml)
{
	AUTO_FREE char *path = xformat("%s/state.json", folder);
	struct config *old = config;
	struct error error = {0};

	config = config_parse("promise.yaml", yaml, strlen(yaml), &error);
	if (!config) {
		fprintf(stderr, "%s\n%s\n", yaml, error.message);
		abort();
	}
	if (!old) {
		router = (struct router){0};
		hub_init(&hub);
		store = store_new(&hub, STATE_FILE_MAX);
	}
	hub_configure(&hub, config);
	if (!old)
		store_open(store, path);
	router_index(&router, &hub);
	hub_start(&hub);
	config_free(old);
	catch_up(true);
}

static void shut_down(void)
{
	hub_stop(&hub, true);
	store_flush(store);
	for (usec end = clock_now() + MINUTE; !hub_is_stopped(&hub) || store_is_busy(store);) {
		if (clock_now() > end)
			abort();
		driver_run(MILLISECOND);
	}
	router_clear(&router);
	store_free(store);
	hub_free(&hub);
	config_free(config);
	config = NULL;
}

void driver_stop(void)
{
	shut_down();
}

/* It stops out of reach of the wire and the disk, and the clock is put back afterwards. */
void driver_crash(void)
{
	AUTO_FREE char *away = xformat("%s.away", folder);
	usec at = clock_now();

	dead = true;
	if (rename(folder, away) < 0)
		abort();
	shut_down();
	if (rename(away, folder) < 0)
		abort();
	fake_clock_spend(at - clock_now());
	dead = false;
}

static void publish(const char *topic, const char *payload)
{
	struct message message = {topic, payload, strlen(payload)};

	router_deliver(&router, &message);
	message_free(&message);
}

static bool apply(enum request request, struct display *display, const char *name,
		  const char *payload, struct error *error)
{
	switch (request) {
	case REQUEST_SET_PAGE:
		return display_set_page(display, name, payload, error);
	case REQUEST_REMOVE_PAGE:
		return display_remove_page(display, name, error);
	case REQUEST_NOTIFY:
		return display_notify(display, payload, error);
	case REQUEST_LIGHT:
		return display_set_light(display, payload, error);
	case REQUEST_COMMAND:
		return display_command(display, payload, error);
	case REQUEST_DISMISS:
		display_dismiss(display, NULL);
		break;
	case REQUEST_PUBLISH:
		publish(name, payload);
		break;
	}
	return true;
}

bool driver_request(enum request request, const char *display, const char *name,
		    const char *payload)
{
	struct error error = {0};
	bool is_taken = apply(request, hub_find(&hub, display), name, payload, &error);

	catch_up(true);
	if (!is_taken)
		story_tell("refused: %s", error.message);
	return is_taken;
}

void driver_run(micros time)
{
	fake_clock_advance(time);
	catch_up(true);
}

void driver_stall(micros time)
{
	fake_clock_spend(time);
	catch_up(false);
}

void driver_unplug(void)
{
	/* Only a line that is also read tells of its end at once. */
	if (open_port && open_port->config->baud) {
		wire_lose();
		open_port->notify(open_port->owner, port_fail(open_port, NULL, EIO));
	}
}
