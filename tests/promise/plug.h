/* The wire as a port meets it. */
#pragma once

#include "story.h"

/* Moves on to this time. The daemon may have been held up, or not been running. */
void wire_pass(micros now, bool daemon_ran);
/* Whether the module answers, so that a port opens without it. On I2C all do. */
bool wire_acknowledges(void);
bool wire_is_unplugged(void);
void wire_open(int baud);
/* Returns false if no module takes it. */
bool wire_carry(micros now, int address, const uint8_t *bytes, int length);
/* The daemon has met a fault. */
void wire_lose(void);
