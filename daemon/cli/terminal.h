/* The demo's view: lines to try, and every display drawn as it went to the wire. */
#pragma once

#include "api/context.h"

struct terminal;

/* The displays must stay the same while this lives. */
struct terminal *terminal_new(struct context *context, const char *http_address);
/* Takes NULL. */
void terminal_free(struct terminal *terminal);
