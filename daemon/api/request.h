/* Two doors, one room: REST and MQTT both end here, with the same payloads and errors. */
#pragma once

#include "api/context.h"

enum action {
	ACTION_SET_PAGE,
	ACTION_REMOVE_PAGE,
	ACTION_NOTIFY,
	ACTION_DISMISS,
	ACTION_SET_LIGHT,
	ACTION_COMMAND,
};

#define MAIN_PAGE "main"

struct request {
	enum action action;
	const char *name; /* a page, or a notification's id; may be NULL for the id */
	const void *payload;
	size_t length;
	bool empty_removes; /* setting a page to nothing removes it */
	bool may_follow;    /* a page may follow topics; never for whoever can only publish */
};

bool request_apply(struct display *display, const struct request *request, struct error *error);
/* Counts a refusal, and logs it unless there are too many. where is a topic or a route. */
void request_refused(struct context *context, enum door door, const char *where,
		     const struct error *error);
