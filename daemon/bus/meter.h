/* What a bus has done, for status and metrics. */
#pragma once

#include "base/clock.h"
#include "protocols/model.h"

enum {
	METER_BUCKETS = 12,
	METER_FRAMES = 16,
	EXCERPT_BYTES = 64,
	HEX_SIZE = 3 * EXCERPT_BYTES + 4
};

/* The start of a frame that was sent. */
struct excerpt {
	uint8_t bytes[EXCERPT_BYTES];
	int length;
};

extern const usec meter_bucket_limits[METER_BUCKETS];

/* Starts zeroed. */
struct meter {
	uint64_t frames, bytes, replaced, opens;
	usec busy;			     /* wire time and gaps */
	struct excerpt recent[METER_FRAMES]; /* frame n is at n % METER_FRAMES */

	uint64_t delays[METER_BUCKETS + 1]; /* from request to wire; the last has no limit */
	usec delay_sum;

	double load;
	usec load_at;
};

/* Writes one of the recent frames as "01 61 FF". Returns text. */
const char *meter_frame_to_hex(const struct meter *meter, uint64_t number, char text[HEX_SIZE]);

void meter_count_frame(struct meter *meter, const struct frame *frame, usec now, usec busy);
void meter_count_delay(struct meter *meter, usec delay);
/* The busy share of the last few seconds, from 0 to 1. */
double meter_load(const struct meter *meter, usec now);
