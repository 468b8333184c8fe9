/* A port moves bytes and knows nothing of gaps. None of its hooks blocks. */
#pragma once

#include "config/config.h"

enum {
	REASON_SIZE = 200
};

enum port_result {
	PORT_DONE,
	PORT_PENDING,	/* notify will give the result */
	PORT_FAILED,	/* see reason; the owner must now close the port */
	PORT_NO_ANSWER, /* see reason; only the addressed module failed */
};

/* The start of each type's own, zeroed struct. */
struct port {
	const struct bus_config *config;
	/* Ends a pending call, or reports a failure at any time. It may free the port. */
	void (*notify)(void *owner, enum port_result result);
	void *owner;
	/* Opening sets these three. */
	bool acknowledges; /* a write tells whether the module is there */
	bool jittery;	   /* USB or a network lies between, so gaps need a margin */
	bool lags;	   /* bytes may stay in the kernel for longer than their wire time */
	char reason[REASON_SIZE];
};

struct port_ops {
	size_t size;
	enum port_result (*open)(struct port *port);
	/*
	 * Done means handed over. The bus adds the wire time, if it has a baud rate. The frame
	 * lasts until the write ends or the port is told to close.
	 */
	enum port_result (*write)(struct port *port, const struct frame *frame);
	/* For a port that lags: whether the kernel still holds bytes. */
	bool (*holds_bytes)(struct port *port);
	/* Follows every open, whatever came of it, and ends any pending call. Cannot fail. */
	enum port_result (*close)(struct port *port);
};

extern const struct port_ops serial_port, tcp_port, i2c_port, spi_port, gpio_port, virtual_port;

/* Puts an errno value into words; for a permission error, with the group that may open path. */
void port_explain(char reason[REASON_SIZE], const char *path, int code);
/* Sets the reason and returns PORT_FAILED. */
enum port_result port_fail(struct port *port, const char *path, int code);
