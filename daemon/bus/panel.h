/* One display as its bus sees it: for each module, the picture wanted and the picture sent. */
#pragma once

#include "base/list.h"
#include "bus/ports/port.h"

struct module {
	struct picture wanted, sent;
	enum knowledge knowledge;
	bool displaced; /* a newer panel has it */
};

/* Frames that go out with nothing between them: one picture of a panel, then perhaps a command. */
struct batch {
	struct panel *panel; /* NULL between batches */
	struct frames frames;
	size_t next;
	bool unanswered; /* by one module at least */
	struct change *changes;
	int room; /* in modules */
};

enum lane {
	LANE_URGENT,
	LANE_CHANGE,
	LANE_UPKEEP,
	LANE_COUNT
};
enum panel_news {
	PANEL_DRAWN,
	PANEL_FAULT
};

struct panel {
	struct settings settings;
	usec refresh;					   /* 0 for never */
	void (*notify)(void *owner, enum panel_news news); /* NULL once it is retired */
	void *owner;

	/* When the wanted cells began to go out. NEVER while they wait for the wire. */
	usec taken_at;

	/* The rest belongs to the queue. */
	struct queue *queue;
	struct list link, lane_link;
	enum lane lane;
	int commands;	/* that wait */
	usec asked_at;	/* of the oldest request that is not on the wire yet, or NEVER */
	usec drawn_at;	/* when the picture was last sent */
	usec set_up_at; /* when the set-up bytes were, or NEVER if they are due */
	struct timer *timer;
	bool alerting; /* an urgent picture has not begun to go out */
	bool changed;  /* a picture was set since the last commit */
	bool answered; /* its last batch went through */
	bool resting;  /* it did not answer, and waits for its timer */
	bool blanked;  /* blank goes out in place of the wanted pictures */
	struct picture blank;
	char fault[REASON_SIZE];
	struct module modules[];
};

/* Takes effect with queue_commit(). */
void panel_set_picture(struct panel *panel, int module, const struct picture *picture);
/* Whether a picture or a command waits for the wire. */
bool panel_is_waiting(const struct panel *panel);

/* dimming is the bus's belief, by address, about modules that are dimmed blindly. */

/* Whether sending the wanted pictures would put anything on the wire. */
bool panel_is_dirty(struct panel *panel, const uint8_t *dimming);
bool panel_needs_dimming(const struct panel *panel, const uint8_t *dimming);
/* Adds the frames for these pictures, or for the wanted ones if NULL, and takes them as sent. */
void panel_encode(struct panel *panel, const struct picture *pictures, const uint8_t *dimming,
		  struct batch *batch);
void panel_set_blanked(struct panel *panel, bool blanked);
/* Keeps a retired panel off the modules that these settings have. */
void panel_displace(struct panel *retired, const struct settings *settings);
/* These lower what is known of a module, or of each, to MODULE_STALE or MODULE_OPENED. */
void module_doubt(struct module *module, enum knowledge knowledge);
void panel_doubt(struct panel *panel, enum knowledge knowledge);
/* When the module next ends a pass of that text, whether it scrolls it already or gets it then. */
usec panel_pass_end(const struct panel *panel, const char *text, usec after);
/* When to refresh: not while the module is scrolling by itself. */
usec panel_refresh_time(const struct panel *panel);

/* Makes it the panel's, with room for all its modules. */
void batch_begin(struct batch *batch, struct panel *panel);
void batch_free(struct batch *batch);
