/* Makes a deck agree with a new configuration, leaving alone what did not change. */
#pragma once

#include "config/config.h"
#include "display/deck.h"

/* The deck has its new settings. reshaped says that content must be read again for it. */
void reconcile_pages(struct deck *deck, const struct display_config *config, bool reshaped);
