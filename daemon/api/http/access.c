#include "api/http/access.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "base/address.h"

static bool is_listed(const char *const *list, const char *text)
{
	for (; *list; list++)
		if (strcasecmp(*list, text) == 0)
			return true;
	return false;
}

static bool is_own_name(const char *host)
{
	char name[HOST_NAME_MAX + sizeof(".local")] = "";

	gethostname(name, HOST_NAME_MAX);
	if (strcasecmp(host, name) == 0)
		return true;
	*strchrnul(name, '.') = 0;
	if (strcasecmp(host, name) == 0)
		return true;
	text_append(name, sizeof(name), ".local");
	return strcasecmp(host, name) == 0;
}

/* A site that points its own name at this machine would otherwise count as this server. */
static bool is_known_host(const struct http_config *config, const char *header)
{
	int port = 0;
	AUTO_FREE char *host = address_split(header, &port);
	size_t length = strlen(host);

	if (length && host[length - 1] == '.')
		host[length - 1] = 0;
	return port >= 0 && (address_is_numeric(host) || strcasecmp(host, "localhost") == 0 ||
			     is_listed(config->hosts, host) || is_own_name(host));
}

static bool is_this_server(const char *origin, const char *host)
{
	const char *plain = text_after(origin, "http://"), *secure = text_after(origin, "https://");

	return host && (plain || secure) && strcasecmp(plain ? plain : secure, host) == 0;
}

const char *access_foreign_origin(const struct exchange *exchange)
{
	const char *origin = exchange_header(exchange, MHD_HTTP_HEADER_ORIGIN);

	return origin && is_listed(exchange->context->config->http.cors_origins, origin) ? origin
											 : NULL;
}

bool access_check_site(struct exchange *exchange)
{
	const struct http_config *config = &exchange->context->config->http;
	const char *host = exchange->host;
	const char *origin = exchange_header(exchange, MHD_HTTP_HEADER_ORIGIN);

	if (host && !config->token && !is_known_host(config, host))
		return refuse(&exchange->error, ERROR_FORBIDDEN,
			      "the host \"%.80s\" is not allowed; add it to http.hosts", host);
	if (origin && !is_this_server(origin, host) && !access_foreign_origin(exchange))
		return refuse(&exchange->error, ERROR_FORBIDDEN,
			      "the origin \"%.80s\" is not allowed; add it to http.cors_origins",
			      origin);
	return true;
}

/* Takes the same time however much of the guess is right. */
static bool is_token(const char *guess, const char *token)
{
	size_t guess_length = strlen(guess), length = strlen(token);
	volatile unsigned difference = guess_length != length;

	for (size_t i = 0; i < guess_length; i++)
		difference |= (uint8_t)(guess[i] ^ token[i % length]);
	return difference == 0;
}

bool access_check_token(struct exchange *exchange)
{
	static const char scheme[] = "Bearer ";
	const char *token = exchange->context->config->http.token;
	const char *header = exchange_header(exchange, MHD_HTTP_HEADER_AUTHORIZATION);

	if (!token)
		return true;
	if (!header || strncasecmp(header, scheme, strlen(scheme)) != 0)
		return refuse(&exchange->error, ERROR_UNAUTHORIZED,
			      "this needs the header Authorization: Bearer TOKEN");
	header += strlen(scheme);
	return is_token(header + strspn(header, " "), token) ||
	       refuse(&exchange->error, ERROR_UNAUTHORIZED, "the token is wrong");
}
