/*
 * A bus keeps its port open, and paces the queue's frames onto it. One frame is in flight, and
 * the next starts no sooner than a gap after its last stop bit.
 */
#pragma once

#include "base/log.h"
#include "bus/queue.h"

enum bus_news {
	BUS_FAULT,   /* it came online, went offline, or has another reason */
	BUS_DIMMING, /* its belief about a module changed */
	BUS_RETIRED, /* it has finished, and the owner may free it */
};

enum bus_state {
	BUS_CLOSED,
	BUS_OPENING,
	BUS_OPEN,
	BUS_WRITING,
	BUS_CLOSING
};

struct bus {
	struct list link; /* the owner's */
	struct bus_config config;
	struct queue queue;
	char fault[REASON_SIZE]; /* empty while it is online */
	bool retiring;

	/* The rest is private. */
	void (*notify)(void *owner, struct bus *bus, enum bus_news news);
	void *owner;
	const struct port_ops *ops;
	struct port *port;
	enum bus_state state;
	struct bus_config next_config;
	bool reopening; /* next_config needs the port opened anew */
	struct timer *timer;
	usec retired_at, write_started;
	usec wire_time, gap; /* of the last frame */
	usec free_at;	     /* when the next may start */
	bool unconfirmed;    /* the kernel may still hold that frame */
	usec lagging_since;  /* it kept that frame for too long; else NEVER */
	struct limiter log_limiter;
};

/* The port is opened by bus_start(), so that panels can be added first. */
struct bus *bus_new(const struct bus_config *config,
		    void (*notify)(void *owner, struct bus *bus, enum bus_news news), void *owner);
/* Does nothing to a bus that runs. */
void bus_start(struct bus *bus);
/* For the same wire. Reopens the port if that is needed, and calls off a retirement. */
void bus_configure(struct bus *bus, const struct bus_config *config);
/* Its panels must be retired. Sends what is left, or in a hurry only the picture it has begun. */
void bus_retire(struct bus *bus, bool hurry);
void bus_free(struct bus *bus);

/* Sends the next frame if it is due. For work that keeps the loop from its timers. */
void bus_pump(struct bus *bus);
/* Why a panel of this bus is offline, or NULL. */
const char *bus_panel_fault(const struct bus *bus, const struct panel *panel);
