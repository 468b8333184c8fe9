/* Why a page that follows topics shows dashes, or may be missing a message. */
#pragma once

#include "base/log.h"
#include "config/config.h"
#include "display/page.h"

/* As of the last problem_review(), in words that a user can act on; or NULL. The caller frees. */
char *problem_explain(const struct page *page);
/* Returns whether the page's problem is now another one. */
bool problem_review(struct page *page, const struct display_config *config, usec now);
/* Logs a problem once it has lasted. Returns when that will be, or NEVER. */
usec problem_log(struct page *page, const struct display_config *config, struct limiter *limiter,
		 usec now);
