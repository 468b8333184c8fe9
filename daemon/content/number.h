/* Fits a number and its unit to a display. */
#pragma once

#include "content/content.h"
#include "content/draft.h"

void number_set(struct draft *draft, const struct content *content);
/* Fills the room that the number has left with leading zeros. */
void number_pad(struct draft *draft);
