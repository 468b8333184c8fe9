#include "bus/bus.h"

#include <stdio.h>
#include <string.h>

#include "bus/report.h"
#include "config/bus_type.h"

#define RETRY SECOND
#define STALL (2 * SECOND)
#define COMMANDS_GRACE (5 * SECOND)
#define JITTER_MARGIN (2 * MILLISECOND)
/* Frames that need no gap follow each other for this long before other buses get a turn. */
#define BURST (2 * MILLISECOND)
#define NOT_OPEN_YET "connecting"

enum {
	BITS_PER_BYTE = 10, /* 8N1 */
	LONGEST_FRAME = 40, /* on a line that has a baud rate */
};

static void set_fault(struct bus *bus, const char *fault)
{
	if (strcmp(bus->fault, fault) == 0)
		return;
	snprintf(bus->fault, sizeof(bus->fault), "%s", fault);
	report_fault(&bus->config, fault, &bus->log_limiter);
	LIST_EACH (panel, &bus->queue.panels, struct panel, link)
		if (panel->notify)
			panel->notify(panel->owner, PANEL_FAULT);
	bus->notify(bus->owner, bus, BUS_FAULT);
}

static usec wire_time(const struct bus *bus, int bytes)
{
	return bus->config.baud ? howmany(SECOND * bytes * BITS_PER_BYTE, bus->config.baud) : 0;
}

static usec gap_after(const struct bus *bus, const struct panel *panel)
{
	usec own = model_gap_us(panel->settings.model, bus->config.baud);

	/* A retired panel may need more than the configuration that replaced it allows for. */
	if (bus->config.gap)
		return MAX(bus->config.gap, own);
	return own + (bus->port->jittery ? JITTER_MARGIN : 0);
}

/* Counts from a fresh reading of the clock, rounded up. */
static void start_wait(struct bus *bus)
{
	bool waits = bus->wire_time || bus->gap;

	bus->free_at = MAX(bus->free_at, clock_now() + waits + bus->wire_time + bus->gap);
}

static bool must_close(const struct bus *bus)
{
	return bus->retiring || bus->reopening;
}

static bool has_work(const struct bus *bus)
{
	return must_close(bus) || queue_has_work(&bus->queue);
}

static void port_closed(struct bus *bus)
{
	bus->state = BUS_CLOSED;
	timer_set(bus->timer, must_close(bus) ? 0 : clock_now() + RETRY);
}

static void close_port(struct bus *bus)
{
	bus->state = BUS_CLOSING;
	timer_set(bus->timer, NEVER);
	if (bus->ops->close(bus->port) == PORT_DONE)
		port_closed(bus);
}

/* Closes at once: an adapter that is still open would come back under another name. */
static void port_failed(struct bus *bus)
{
	char reason[REASON_SIZE];

	memcpy(reason, bus->port->reason, sizeof(reason));
	queue_drop(&bus->queue);
	close_port(bus);
	set_fault(bus, reason);
}

static void port_opened(struct bus *bus)
{
	/* Whoever had the port before may have just started the longest frame there is. */
	bus->wire_time = wire_time(bus, LONGEST_FRAME);
	bus->gap = 0;
	LIST_EACH (panel, &bus->queue.panels, struct panel, link)
		bus->gap = MAX(bus->gap, gap_after(bus, panel));
	start_wait(bus);
	bus->unconfirmed = false;
	bus->lagging_since = NEVER;
	bus->queue.meter.opens++;
	queue_redraw(&bus->queue, MODULE_OPENED);
	set_fault(bus, "");
	bus->state = BUS_OPEN;
	timer_set(bus->timer, bus->free_at);
}

static void open_port(struct bus *bus)
{
	bus->config = bus->next_config;
	bus->reopening = false;
	bus->state = BUS_OPENING;
	enum port_result result = bus->ops->open(bus->port);
	if (result == PORT_DONE)
		port_opened(bus);
	else if (result == PORT_FAILED)
		port_failed(bus);
	else if (bus->retiring)
		timer_set(bus->timer, clock_now() + STALL);
}

/* The port stays open, as closing could cut a frame in half. Only the end gives up on it. */
static void port_stalled(struct bus *bus)
{
	set_fault(bus, "it has stopped taking data");
	if (must_close(bus)) {
		queue_drop(&bus->queue);
		close_port(bus);
	}
}

static void recover_from_stall(struct bus *bus)
{
	if (!*bus->fault)
		return;
	queue_redraw(&bus->queue, MODULE_STALE);
	set_fault(bus, "");
}

static void frame_left(struct bus *bus)
{
	const struct frame *frame = queue_peek(&bus->queue);
	const struct panel *panel = bus->queue.batch.panel;
	bool dims = frame->dims;

	/* A virtual bus has a baud rate also for models that never use one. */
	bus->wire_time =
		panel->settings.model->ports & PORTS_STREAM ? wire_time(bus, frame->length) : 0;
	bus->gap = gap_after(bus, panel);
	start_wait(bus);
	/* Without a baud rate, the port was sending for as long as the write took. */
	meter_count_frame(&bus->queue.meter, frame, bus->write_started,
			  bus->wire_time ? bus->wire_time + bus->gap
					 : bus->free_at - bus->write_started);
	report_frame(&bus->config, &bus->queue, frame);
	queue_frame_sent(&bus->queue);
	if (dims)
		bus->notify(bus->owner, bus, BUS_DIMMING);
}

/* It stays in BUS_WRITING while it tells others, so that new work cannot start a second write. */
static void write_ended(struct bus *bus, enum port_result result)
{
	if (result == PORT_FAILED) {
		port_failed(bus);
		return;
	}
	if (result == PORT_DONE) {
		frame_left(bus);
	} else {
		/* Part of the frame may have been taken. */
		bus->gap = gap_after(bus, bus->queue.batch.panel);
		start_wait(bus);
		queue_frame_unanswered(&bus->queue, bus->port->reason);
	}
	recover_from_stall(bus);
	bus->state = BUS_OPEN;
	/* A port that can lag is looked at when the last stop bit should have left. */
	bus->unconfirmed = bus->port->lags;
	timer_set(bus->timer, bus->unconfirmed ? bus->free_at - bus->gap : NEVER);
}

static void on_port(void *owner, enum port_result result)
{
	struct bus *bus = owner;

	if (bus->state == BUS_CLOSING)
		port_closed(bus);
	else if (bus->state == BUS_OPENING && result == PORT_DONE)
		port_opened(bus);
	else
		write_ended(bus, result);
	bus_pump(bus);
}

/* If the kernel kept the last frame, nobody knows when it left: the whole wait starts again. */
static bool has_drained(struct bus *bus, usec now)
{
	bus->unconfirmed = bus->ops->holds_bytes(bus->port);
	if (bus->unconfirmed) {
		bus->lagging_since = MIN(bus->lagging_since, now);
		usec lag = now - bus->lagging_since;
		timer_set(bus->timer, now + MIN(MAX(lag / 4, MILLISECOND), SECOND));
		if (lag >= STALL)
			port_stalled(bus);
		return false;
	}
	if (bus->lagging_since != NEVER) {
		bus->lagging_since = NEVER;
		start_wait(bus);
		recover_from_stall(bus);
	}
	return true;
}

static void send_next(struct bus *bus, usec now)
{
	bus->state = BUS_WRITING;
	if (bus->retiring && now > bus->retired_at + COMMANDS_GRACE && bus->queue.command_count) {
		log_warning("bus %s: closing, so %d commands are dropped", bus->config.name,
			    bus->queue.command_count);
		queue_drop_commands(&bus->queue);
	}
	/* A picture of several frames is finished first. */
	const struct frame *frame =
		bus->reopening && !bus->queue.batch.panel ? NULL : queue_peek(&bus->queue);

	if (!frame) {
		bus->state = BUS_OPEN;
		if (must_close(bus))
			close_port(bus);
		return;
	}
	bus->write_started = now;
	enum port_result result = bus->ops->write(bus->port, frame);
	if (result == PORT_PENDING)
		timer_set(bus->timer, now + STALL);
	else
		write_ended(bus, result);
}

void bus_pump(struct bus *bus)
{
	usec burst_end = NEVER;

	while (bus->state == BUS_OPEN && !bus->unconfirmed && has_work(bus)) {
		usec now = clock_now();

		if (now < bus->free_at || now > burst_end) {
			timer_set(bus->timer, bus->free_at);
			return;
		}
		burst_end = MIN(burst_end, now + BURST);
		send_next(bus, now);
	}
}

static void on_work(void *owner)
{
	bus_pump(owner);
}

static void give_up_opening(struct bus *bus)
{
	if (bus->retiring)
		queue_drop(&bus->queue);
	close_port(bus);
}

/* A bus that is only between closing and reopening still owes its last pictures. */
static bool has_finished(const struct bus *bus)
{
	return bus->retiring && (*bus->fault || !queue_has_work(&bus->queue));
}

static void on_timer(void *data)
{
	struct bus *bus = data;

	if (bus->state == BUS_CLOSED && has_finished(bus))
		bus->notify(bus->owner, bus, BUS_RETIRED);
	else if (bus->state == BUS_CLOSED)
		open_port(bus);
	else if (bus->state == BUS_OPENING)
		give_up_opening(bus);
	else if (bus->state == BUS_WRITING)
		port_stalled(bus);
	else if (!bus->unconfirmed || has_drained(bus, clock_now()))
		bus_pump(bus);
}

struct bus *bus_new(const struct bus_config *config,
		    void (*notify)(void *owner, struct bus *bus, enum bus_news news), void *owner)
{
	struct bus *bus = xmalloc(sizeof(*bus));

	*bus = (struct bus){.fault = NOT_OPEN_YET, .notify = notify, .owner = owner};
	bus->config = bus->next_config = *config;
	queue_init(&bus->queue, on_work, bus);
	bus->timer = timer_new(TIMER_PACING, on_timer, bus);
	bus->ops = bus_type_of(config)->ops;
	bus->port = xcalloc(1, bus->ops->size);
	*bus->port = (struct port){.config = &bus->config, .notify = on_port, .owner = bus};
	return bus;
}

void bus_start(struct bus *bus)
{
	if (bus->state == BUS_CLOSED && timer_due(bus->timer) == NEVER)
		open_port(bus);
}

/* Has the timer look at a new goal. A write or a reopening gets its time to end. */
static void reconsider(struct bus *bus)
{
	if (bus->state == BUS_WRITING)
		timer_set_by(bus->timer, bus->write_started + STALL);
	else if (bus->state == BUS_OPENING && !*bus->fault)
		timer_set_by(bus->timer, clock_now() + STALL);
	else if (bus->state != BUS_CLOSING && !(bus->state == BUS_OPEN && bus->unconfirmed))
		timer_set(bus->timer, 0);
}

void bus_configure(struct bus *bus, const struct bus_config *config)
{
	bus->retiring = false;
	bus->next_config = *config;
	bus->reopening = !bus_config_same_port(&bus->config, config);
	/* These two are no concern of the port. */
	memcpy(bus->config.name, config->name, sizeof(config->name));
	bus->config.gap = config->gap;
	if (bus->reopening || bus->state == BUS_OPEN)
		reconsider(bus);
}

void bus_retire(struct bus *bus, bool hurry)
{
	if (!bus->retiring)
		bus->retired_at = clock_now();
	bus->retiring = true;
	if (hurry)
		queue_drop_waiting(&bus->queue);
	reconsider(bus);
}

void bus_free(struct bus *bus)
{
	queue_free(&bus->queue);
	timer_free(bus->timer);
	free(bus->port);
	free(bus);
}

const char *bus_panel_fault(const struct bus *bus, const struct panel *panel)
{
	if (*bus->fault)
		return bus->fault;
	if (*panel->fault)
		return panel->fault;
	return bus->port->acknowledges && !panel->answered ? NOT_OPEN_YET : NULL;
}
