/* Random commands, and what each asks to be shown. */
#pragma once

#include "samples.h"
#include "watch.h"

/* Enters it in the display's ledger, and returns whether it takes the display over. */
bool command_draw(char payload[PAYLOAD_SIZE], struct watch *watch);
