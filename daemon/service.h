/* Reports to systemd. Without it, all of this does nothing. */
#pragma once

#include "api/context.h"

struct service;

struct service *service_new(struct context *context);
/* refusal is why the last reload failed, or NULL. It stays in the status until the next. */
void service_ready(struct service *service, const char *refusal);
void service_reloading(struct service *service);
void service_stopping(struct service *service);
void service_free(struct service *service);
