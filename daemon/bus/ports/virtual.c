/* A port that goes nowhere. The bus paces it like any other. */
#include "bus/ports/port.h"

static enum port_result succeed(struct port *port)
{
	return PORT_DONE;
}

static enum port_result discard(struct port *port, const struct frame *frame)
{
	return PORT_DONE;
}

const struct port_ops virtual_port = {
	.size = sizeof(struct port),
	.open = succeed,
	.write = discard,
	.close = succeed,
};
