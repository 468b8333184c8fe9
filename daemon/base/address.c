#include "base/address.h"

#include <arpa/inet.h>
#include <limits.h>
#include <netinet/in.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"

static int parse_port(const char *text)
{
	size_t digits = strspn(text, "0123456789");
	long port = digits >= 1 && digits <= 5 && !text[digits] ? strtol(text, NULL, 10) : -1;

	return port <= UINT16_MAX ? (int)port : -1;
}

char *address_split(const char *text, int *port)
{
	const char *bracket = text[0] == '[' ? strchr(text, ']') : NULL;
	const char *rest = bracket ? bracket + 1 : strchrnul(text, ':');

	if (*rest)
		*port = *rest == ':' ? parse_port(rest + 1) : -1;
	return bracket ? xstrndup(text + 1, bracket - text - 1) : xstrndup(text, rest - text);
}

bool address_is_numeric(const char *host)
{
	struct in6_addr any;

	return inet_pton(AF_INET, host, &any) == 1 || inet_pton(AF_INET6, host, &any) == 1;
}

bool address_parse(const char *text, struct sockaddr_storage *address)
{
	int port = parse_port(text);
	AUTO_FREE char *host = port >= 0 ? xstrdup("localhost") : address_split(text, &port);
	struct sockaddr_in v4 = {.sin_family = AF_INET, .sin_port = htons((uint16_t)port)};
	struct sockaddr_in6 v6 = {.sin6_family = AF_INET6, .sin6_port = v4.sin_port};

	memset(address, 0, sizeof(*address));
	if (inet_pton(AF_INET, strcasecmp(host, "localhost") ? host : "127.0.0.1", &v4.sin_addr) ==
	    1)
		memcpy(address, &v4, sizeof(v4));
	else if (inet_pton(AF_INET6, host, &v6.sin6_addr) == 1)
		memcpy(address, &v6, sizeof(v6));
	return port >= 0 && address->ss_family != AF_UNSPEC;
}

bool address_is_local(const struct sockaddr_storage *address)
{
	const struct sockaddr_in *v4 = (const void *)address;
	const struct sockaddr_in6 *v6 = (const void *)address;

	if (address->ss_family == AF_INET)
		return ntohl(v4->sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
	if (address->ss_family == AF_INET6)
		return IN6_IS_ADDR_LOOPBACK(&v6->sin6_addr);
	return address->ss_family == AF_UNIX;
}

void address_format(const struct sockaddr_storage *address, char text[ADDRESS_TEXT_SIZE])
{
	const struct sockaddr_in *v4 = (const void *)address;
	const struct sockaddr_in6 *v6 = (const void *)address;
	char host[INET6_ADDRSTRLEN];

	if (address->ss_family == AF_INET)
		snprintf(text, ADDRESS_TEXT_SIZE, "%s:%d",
			 inet_ntop(AF_INET, &v4->sin_addr, host, sizeof(host)),
			 ntohs(v4->sin_port));
	else if (address->ss_family == AF_INET6)
		snprintf(text, ADDRESS_TEXT_SIZE, "[%s]:%d",
			 inet_ntop(AF_INET6, &v6->sin6_addr, host, sizeof(host)),
			 ntohs(v6->sin6_port));
	else
		snprintf(text, ADDRESS_TEXT_SIZE, "localhost");
}

void address_format_public(const struct sockaddr_storage *address, char text[ADDRESS_TEXT_SIZE])
{
	const struct sockaddr_in *v4 = (const void *)address;
	const struct sockaddr_in6 *v6 = (const void *)address;
	char name[HOST_NAME_MAX + 1] = "";

	if (address_is_local(address))
		return;
	if (address->ss_family == AF_INET ? v4->sin_addr.s_addr != htonl(INADDR_ANY)
					  : !IN6_IS_ADDR_UNSPECIFIED(&v6->sin6_addr)) {
		address_format(address, text);
		return;
	}
	gethostname(name, HOST_NAME_MAX);
	*strchrnul(name, '.') = 0;
	/* Both families keep the port in the same place. */
	if (text_is_name(name))
		snprintf(text, ADDRESS_TEXT_SIZE, "%s.local:%d", name, ntohs(v4->sin_port));
}
