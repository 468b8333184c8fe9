/* Addresses to listen on. Nothing here looks up a name. */
#pragma once

#include <stdbool.h>
#include <sys/socket.h>

enum {
	ADDRESS_TEXT_SIZE = 128
};

/*
 * Splits HOST:PORT or [HOST]:PORT, and gives the host, which the caller frees. *port is left alone
 * if there is none, and is -1 if it is no port number.
 */
char *address_split(const char *text, int *port);
bool address_is_numeric(const char *host);
/* Takes an IP address or localhost with a port, or a port alone for loopback. */
bool address_parse(const char *text, struct sockaddr_storage *address);
/* Whether only this machine can reach it. */
bool address_is_local(const struct sockaddr_storage *address);
void address_format(const struct sockaddr_storage *address, char text[ADDRESS_TEXT_SIZE]);
/* As another machine would write it: "all addresses" becomes this one's name in .local. Writes
 * nothing if no other machine could. */
void address_format_public(const struct sockaddr_storage *address, char text[ADDRESS_TEXT_SIZE]);
