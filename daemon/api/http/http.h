/* The HTTP door: listens where the configuration or systemd says. */
#pragma once

#include "api/context.h"
#include "base/address.h"

/* Starts zeroed. */
struct http {
	struct server **servers;		/* one for each socket */
	size_t count;				/* 0 while it is off */
	struct sockaddr_storage wanted;		/* as configured */
	char address[ADDRESS_TEXT_SIZE];	/* the last that was bound */
	char public_address[ADDRESS_TEXT_SIZE]; /* for other machines, or empty */
};

/*
 * Makes the door match next, while the context still has the old configuration, if any. On failure
 * it stays as it was: ERROR_INVALID blames the configuration, ERROR_UNAVAILABLE the machine.
 */
bool http_configure(struct http *http, struct context *context, const struct http_config *next,
		    struct error *error);
void http_close(struct http *http);
