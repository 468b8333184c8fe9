/* What goes before a value: an icon and a label. */
#pragma once

#include "content/content.h"
#include "content/draft.h"

/* Before the value is set, as the icon takes room from it. */
void label_set_icon(struct draft *draft, const struct icon *icon);
/* After the value is set: beside it if it loses nothing by that, and else as the strip's label. */
void label_set(struct draft *draft, const char *text);
