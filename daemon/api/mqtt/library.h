/* libmosquitto, with the protocol's codes. */
#pragma once

#include <mosquitto.h>

/* From 2.1 on they come with the first header, and this one warns. */
#if LIBMOSQUITTO_VERSION_NUMBER < 2001000
#include <mqtt_protocol.h>
#endif
