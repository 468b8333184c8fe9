/* Content and time in, a strip out; a strip in, pictures out. */
#pragma once

#include "content/content.h"
#include "content/strip.h"

/* These replace what was in the strip. */

/* age is the time since the content was set. Returns for how long the strip holds, or NEVER. */
usec layout_content(struct strip *strip, const struct settings *settings,
		    const struct content *content, usec age, usec wall);
void layout_mark(struct strip *strip, const struct settings *settings, enum mark mark);
void layout_text(struct strip *strip, const struct settings *settings, const char *text);
void layout_name(struct strip *strip, const struct settings *settings, const char *name);
/* Lopsided in every direction, so that any swap or flip shows. */
void layout_test_pattern(struct strip *strip, const struct settings *settings);

/* Draws one of the display's modules, at that step of the strip's scroll if it has one. */
void layout_draw(const struct strip *strip, const struct settings *settings, int64_t step,
		 int module, struct picture *picture);

/* How long a countdown still runs; 0 or less when it is over. */
usec countdown_left(const struct content *content, usec age, usec wall);
