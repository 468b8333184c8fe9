/* Sets the pictures that a panel should show. The caller commits them. */
#pragma once

#include "bus/queue.h"
#include "display/light.h"
#include "display/page.h"

enum {
	EVERY_MODULE = -1
};

struct canvas {
	struct panel *panel;
	const struct face *face;
	struct light light;
};

struct self_test {
	bool identifies;
	const char *name; /* what it identifies by, or NULL for each module's address */
	int module;
	usec started_at;
};

/* These two return when their picture next changes. A NULL page is blank. */
usec draw_page(const struct canvas *canvas, struct page *page, usec now);
usec draw_self_test(const struct canvas *canvas, const struct self_test *test, usec now);
/* The modules keep what they show, and take only the light. */
void draw_nothing(const struct canvas *canvas);
void draw_mark(const struct canvas *canvas);

/* Whether a picture of the page, left standing, could be part of a number and so another number. */
bool is_unsafe_to_freeze(const struct page *page, const struct face *face);
/* The page as it should stay when nobody draws it any more. */
void draw_for_good(const struct canvas *canvas, const struct page *page);
