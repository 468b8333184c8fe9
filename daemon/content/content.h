/* What a page shows and how, as read from a payload or from the configuration. */
#pragma once

#include "base/json.h"
#include "content/bound/following.h"
#include "content/icons.h"
#include "content/strip.h"

enum {
	PAYLOAD_MAX = 16 * 1024,
	ID_MAX = 64,
	UNIT_MAX = 16,
	LABEL_MAX = 16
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
	CONTENT_DURATION, /* a span that stands still */
	CONTENT_TIME,	  /* a given moment, shown as a clock would */
	CONTENT_NO_VALUE,
};

/* Each use allows some keys of its own. */
enum content_use {
	USE_PAGE,
	USE_FOLLOWING_PAGE, /* for reading only: a page that may follow topics */
	USE_NOTIFICATION,
	USE_CONFIGURED
};

enum overflow {
	OVERFLOW_SCROLL,
	OVERFLOW_MARK,
	OVERFLOW_COMPACT,
	OVERFLOW_COUNT
};

struct number_style {
	int decimals; /* -1 for as many as it has */
	const char *unit;
	char *scale, *offset;
	bool pad;
	enum overflow overflow;
};

/* Owns its source, which its const pointers point into, and all else that it points to. */
struct content {
	cJSON *source; /* NULL where there is typed: that saves most messages building one */
	char *printed; /* the source of a page that follows a topic: each state repeats its map */
	enum content_kind kind;
	char *text;  /* a text, a strftime format, or the exact value of a number or bar */
	char *typed; /* a plain number as it was typed, or NULL */
	struct number_style number;
	usec time;	/* of a countdown, stopwatch, duration or time */
	bool is_moment; /* time is a clock_wall() value */
	uint32_t *cells;
	int cell_count;

	const char *label; /* or NULL */
	struct icon icon;
	int align; /* an enum align, or -1 for the kind's own */
	bool blink;
	usec scroll_step;
	int priority;
	usec duration, ttl, stale_after;
	const char *id;
	struct following *following; /* NULL unless it follows a topic */
};

void content_free(struct content *content);
bool content_equal(const struct content *a, const struct content *b);
/* As JSON, which the caller deletes before the content changes. */
cJSON *content_describe(const struct content *content);
/* A payload that gives the same content again. The caller frees. */
char *content_to_payload(const struct content *content);
