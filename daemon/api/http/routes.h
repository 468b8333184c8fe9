/* The REST API. */
#pragma once

#include "api/http/exchange.h"

/* Checks access, acts, and always leaves a response with its status. */
void routes_answer(struct exchange *exchange);
