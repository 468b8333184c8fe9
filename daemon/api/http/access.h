/* Who may use the HTTP door. Above all, no other web site may, through a visitor's browser. */
#pragma once

#include "api/http/exchange.h"

/* Checks Origin, and without a token also Host. */
bool access_check_site(struct exchange *exchange);
bool access_check_token(struct exchange *exchange);
/* The request's Origin if it is one of cors_origins, else NULL. */
const char *access_foreign_origin(const struct exchange *exchange);
