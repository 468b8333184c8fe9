/* Random content, as a payload and as the truth that it states. Payloads quote with ' for ". */
#pragma once

#include "truth.h"

enum {
	PAYLOAD_SIZE = 400
};

/* How a page wants its values shown. */
struct style {
	char keys[PAYLOAD_SIZE - 100]; /* each with a comma before it */
	struct truth truth;	       /* all but the value */
	struct amount scale, offset;
	micros ttl, stale_after; /* or 0 */
};

struct sample {
	char payload[PAYLOAD_SIZE];
	struct truth truth;
};

/* room is about how many digits fit. */
struct amount sample_amount(int room);
/* One that needs just fewer or just more than the room. */
struct amount sample_near_limit(int room);
const char *sample_text(void);

void style_draw(struct style *style, bool for_number);
void style_add_lifetime(struct style *style);
/* For a value that came at that time. */
struct truth style_number(const struct style *style, struct amount amount, micros at);
struct truth style_text(const struct style *style, const char *text, micros at);

void sample_number(struct sample *sample, const struct style *style, struct amount amount);
void sample_plain_number(struct sample *sample, struct amount amount);
void sample_any(struct sample *sample, int room, bool is_notification);

/* Turns ' into ", ` into ' and * into the degree sign. The result lasts until the next call. */
const char *unquote(const char *text);
