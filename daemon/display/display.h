/* A display: its pages and light, turned into pictures for its bus whenever they change. */
#pragma once

#include "bus/bus.h"
#include "display/deck.h"
#include "display/draw.h"
#include "display/news.h"

enum takeover {
	TAKEOVER_NONE,
	TAKEOVER_DEVICE, /* a device command drew what is seen */
	TAKEOVER_TEST_PATTERN,
	TAKEOVER_IDENTIFY,
};

struct display {
	const struct display_config *config;
	size_t index; /* in the hub, until NEWS_DISPLAYS */
	struct list *observers;
	struct bus *bus;
	struct panel *panel;
	struct deck deck;

	struct light light;	  /* as it was set */
	struct light shown_light; /* with the night on top */
	int64_t waived_night;	  /* the night in which a request overrode it */
	struct seen seen;	  /* for its own topics */

	enum takeover takeover;
	const char *takeover_command;
	int takeover_module;
	usec takeover_at;

	bool online, fault_logged;
	usec updated_at, alerted_at;
	struct timer *timer;
	struct limiter log_limiter;
};

struct instant instant_now(void);

struct display *display_new(struct list *observers);
/* Whether it can keep its panel, and so what it shows, under these settings. */
bool display_keeps_panel(const struct display *display, const struct display_config *config,
			 const struct bus *bus);
/* Leaves its modules as on_stop says. brighten undoes dimming that nobody will remember. */
void display_release_panel(struct display *display, bool brighten);
/* The configuration must outlive its use. Sends no news; call display_update() afterwards. */
void display_configure(struct display *display, const struct display_config *config,
		       struct bus *bus);
/* Its panel must have been released. */
void display_free(struct display *display);

/* Brings the picture up to date. Then, with the wire served, it sends the news. */
void display_update(struct display *display, struct instant at, enum lane lane, bool requested);
void display_take_over(struct display *display, enum takeover takeover, const char *command,
		       int module, usec now);
/* If a takeover would leave part of a scrolling number, sets the no-value mark, and says so. */
bool display_prepare_to_freeze(struct display *display);
/* Ends a takeover that cannot outlast switching off. */
void display_go_dark(struct display *display);
void display_tell(struct display *display, enum news_kind kind);
/* Why it is offline, or NULL. */
const char *display_fault(const struct display *display);
