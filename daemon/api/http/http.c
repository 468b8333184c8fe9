#include "api/http/http.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <string.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "api/http/server.h"

static int bind_to(const struct sockaddr_storage *address)
{
	int fd = socket(address->ss_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);

	if (fd < 0)
		return -errno;
	setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
	if (bind(fd, (const struct sockaddr *)address, sizeof(*address)) == 0 &&
	    listen(fd, SOMAXCONN) == 0)
		return fd;
	int code = errno;
	close(fd);
	return -code;
}

static struct sockaddr_storage address_of(int fd)
{
	struct sockaddr_storage address = {0};

	getsockname(fd, (struct sockaddr *)&address, &(socklen_t){sizeof(address)});
	return address;
}

static void serve(struct http *http, struct context *context, int fd)
{
	struct sockaddr_storage address = address_of(fd);

	address_format(&address, http->address);
	address_format_public(&address, http->public_address);
	http->servers = xresize(http->servers, http->count + 1, sizeof(struct server *));
	http->servers[http->count++] = server_new(context, fd);
	log_info("HTTP: listening on http://%s/", http->address);
}

static bool check_inherited(int fd, const struct http_config *next, struct error *error)
{
	struct sockaddr_storage address = address_of(fd);

	if (sd_is_socket(fd, AF_UNSPEC, SOCK_STREAM, 1) <= 0)
		return refuse(error, ERROR_INVALID,
			      "the inherited descriptor is not a listening socket");
	if (!address_is_local(&address) && !next->token && !next->allow_anonymous)
		return refuse(
			error, ERROR_INVALID,
			"the inherited socket listens beyond loopback, which needs a token, or allow_anonymous: true");
	return true;
}

static bool use_inherited(struct http *http, struct context *context,
			  const struct http_config *next, struct error *error)
{
	int end = SD_LISTEN_FDS_START + sd_listen_fds(false);

	for (int inherited = SD_LISTEN_FDS_START; inherited < end; inherited++)
		if (!check_inherited(inherited, next, error))
			return false;
	if (http->count)
		return true;
	for (int inherited = SD_LISTEN_FDS_START; inherited < end; inherited++) {
		/* The library closes what it is given, and a reload may want the socket again. */
		int fd = fcntl(inherited, F_DUPFD_CLOEXEC, 0);

		if (fd < 0 || fcntl(fd, F_SETFL, O_NONBLOCK) < 0) {
			refuse(error, ERROR_UNAVAILABLE, "cannot use the inherited socket: %s",
			       strerror(errno));
			http_close(http);
			return false;
		}
		serve(http, context, fd);
	}
	return true;
}

static bool same_port(const struct sockaddr_storage *a, const struct sockaddr_storage *b)
{
	/* Both families keep the port in the same place. */
	return ((const struct sockaddr_in *)a)->sin_port ==
	       ((const struct sockaddr_in *)b)->sin_port;
}

static bool use_configured(struct http *http, struct context *context,
			   const struct http_config *next, struct error *error)
{
	if (http->count && memcmp(&http->wanted, &next->address, sizeof(http->wanted)) == 0)
		return true;
	int fd = bind_to(&next->address);
	/* Going from loopback to all addresses, our own socket is what stands in the way. */
	if (fd == -EADDRINUSE && http->count && same_port(&http->wanted, &next->address)) {
		http_close(http);
		fd = bind_to(&next->address);
		int old = fd < 0 ? bind_to(&http->wanted) : -1;
		if (old >= 0)
			serve(http, context, old);
	}
	if (fd < 0)
		return refuse(error, ERROR_UNAVAILABLE, "cannot listen on %s: %s", next->listen,
			      strerror(-fd));
	http_close(http);
	serve(http, context, fd);
	http->wanted = next->address;
	return true;
}

static bool same_list(const char **a, const char **b)
{
	for (; *a && text_equal(*a, *b); a++)
		b++;
	return !*a && !*b;
}

static bool same_access(const struct http_config *a, const struct http_config *b)
{
	return text_equal(a->token, b->token) && same_list(a->hosts, b->hosts) &&
	       same_list(a->cors_origins, b->cors_origins);
}

bool http_configure(struct http *http, struct context *context, const struct http_config *next,
		    struct error *error)
{
	if (!next->enabled) {
		http_close(http);
		return true;
	}
	if (!(sd_listen_fds(false) > 0 ? use_inherited : use_configured)(http, context, next,
									 error))
		return false;
	if (context->config && !same_access(&context->config->http, next))
		for (size_t i = 0; i < http->count; i++)
			server_end_streams(http->servers[i]);
	return true;
}

void http_close(struct http *http)
{
	while (http->count)
		server_free(http->servers[--http->count]);
	free(http->servers);
	http->servers = NULL;
	*http->public_address = 0;
}
