/* How news travels up. An observer only takes note, and acts in a later turn of the loop. */
#pragma once

#include "base/list.h"

enum news_kind {
	NEWS_STATE,    /* something in a display's state may differ */
	NEWS_PICTURE,  /* a picture went to the wire */
	NEWS_EVENT,    /* a countdown or a page ended */
	NEWS_OUTDATED, /* a page that the state file holds is about to be replaced or removed */
	NEWS_HEALTH,   /* a bus, a display or the broker came or went */
	NEWS_SAVE,     /* something that outlives a restart changed */
	NEWS_SAVE_NOW, /* and a crash before saving it would lose an alarm, or a module's dimming */
	NEWS_DISPLAYS, /* the displays were replaced: every index has changed */
	NEWS_TOPICS,   /* a page that follows topics was set or removed */
	NEWS_IDLE,     /* a bus, a save or a connection has finished */
};

struct news {
	enum news_kind kind;
	struct display *display; /* for the first four, and NEWS_TOPICS */
	const char *event, *page;
	bool notification;
};

struct observer {
	struct list link;
	void (*hear)(void *data, const struct news *news);
	void *data;
};

static inline void news_subscribe(struct list *observers, struct observer *observer,
				  void (*hear)(void *data, const struct news *news), void *data)
{
	*observer = (struct observer){.hear = hear, .data = data};
	list_append(observers, &observer->link);
}

static inline void news_send(struct list *observers, struct news news)
{
	LIST_EACH (observer, observers, struct observer, link)
		observer->hear(observer->data, &news);
}
