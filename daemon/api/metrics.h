/* Prometheus's text format. */
#pragma once

#include "api/context.h"

/* The caller frees. */
char *metrics_render(const struct context *context);
