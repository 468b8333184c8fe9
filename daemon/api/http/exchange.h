/* One HTTP request and its reply, as the routes see them. */
#pragma once

#include <microhttpd.h>

#include "api/context.h"

struct exchange {
	struct context *context;
	struct streams *streams;
	struct MHD_Connection *connection;
	const char *method;
	const char *host; /* as the client names this server, or NULL */
	const char *path; /* still percent-encoded */
	const char *body;
	size_t length; /* as it was sent; body holds no more than the limit */

	struct MHD_Response *response; /* or NULL, with an error */
	unsigned status;
	struct error error;
	char allow[48]; /* the methods of a path that was asked with another */
	bool is_stream;
};

static inline const char *exchange_header(const struct exchange *exchange, const char *name)
{
	return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}
