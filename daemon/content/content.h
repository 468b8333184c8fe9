/* What a page shows and how, as read from a payload or from the configuration. */
#pragma once

#include "base/json.h"
#include "content/binding.h"
#include "content/strip.h"

enum {
	PAYLOAD_MAX = 16 * 1024,
	ID_MAX = 64
};

enum content_kind {
	CONTENT_TEXT,
	CONTENT_NUMBER,
	CONTENT_CLOCK,
	CONTENT_COUNTDOWN,
	CONTENT_STOPWATCH,
	CONTENT_BAR,
	CONTENT_SEGMENTS,
	CONTENT_BITMAP,
	CONTENT_NO_VALUE,
};

/* Each use allows some keys of its own. */
enum content_use {
	USE_PAGE,
	USE_NOTIFICATION,
	USE_CONFIGURED
};

struct number_style {
	int decimals; /* -1 for as many as it has */
	const char *unit;
	char *scale, *offset;
	bool pad;
	bool marks_overflow;
};

/* Owns its source, which its const pointers point into, and all else that it points to. */
struct content {
	cJSON *source;
	enum content_kind kind;
	char *text;  /* a text, a clock's format, or the exact value of a number or bar */
	char *typed; /* a plain number as it was typed, or NULL */
	struct number_style number;
	usec time;	/* of a countdown or stopwatch */
	bool is_moment; /* time is a clock_wall() value */
	uint32_t *cells;
	int cell_count;

	int align; /* an enum align, or -1 for the kind's own */
	bool blink;
	usec scroll_step;
	int priority;
	usec duration, ttl, stale_after;
	const char *id;
	struct binding binding;
};

void content_free(struct content *content);
/* A payload that gives the same content again. The caller frees. */
char *content_to_payload(const struct content *content);
