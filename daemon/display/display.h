/* A display: its pages and light, turned into pictures for its bus whenever they change. */
#pragma once

#include "bus/bus.h"
#include "display/news.h"
#include "display/view.h"

struct display {
	const struct display_config *config;
	size_t index; /* in the hub, until NEWS_DISPLAYS */
	struct list *observers;
	struct bus *bus;
	struct panel *panel;
	struct deck deck;
	struct view view; /* its light has the night on top */

	struct light light;   /* as it was set */
	int64_t waived_night; /* the night in which a request overrode it */
	struct seen seen;     /* for its own topics */

	bool fault_logged;
	struct timer *timer;
	struct limiter log_limiter;
};

struct display *display_new(struct list *observers);
/* Whether it can keep its panel, and so what it shows, under these settings. */
bool display_keeps_panel(const struct display *display, const struct display_config *config,
			 const struct bus *bus);
/* Lets go of its modules. brighten undoes dimming that nobody will remember. */
void display_release_panel(struct display *display, enum on_stop on_stop, bool brighten);
/* The configuration must outlive its use. Sends no news; call display_update() afterwards. */
void display_configure(struct display *display, const struct display_config *config,
		       struct bus *bus);
/* Its panel must have been released. */
void display_free(struct display *display);

/* Brings the picture up to date. Then, with the wire served, it sends the news. */
void display_update(struct display *display, struct instant at, enum lane lane, bool requested);
void display_tell(struct display *display, enum news_kind kind);
/* Why it is offline, or NULL. */
const char *display_fault(const struct display *display);
