/* What a bus has done, for status and metrics. */
#pragma once

#include "base/clock.h"
#include "protocols/model.h"

enum {
	METER_BUCKETS = 12,
	METER_FRAMES = 16
};

extern const usec meter_bucket_limits[METER_BUCKETS];

/* Starts zeroed. */
struct meter {
	uint64_t frames, bytes, replaced, opens;
	usec busy;			   /* wire time and gaps */
	struct frame recent[METER_FRAMES]; /* frame n is at n % METER_FRAMES */

	uint64_t delays[METER_BUCKETS + 1]; /* from request to wire; the last has no limit */
	usec delay_sum;

	double load;
	usec load_at;
};

/* Writes bytes as "01 61 FF". Returns text. */
const char *frame_to_hex(const struct frame *frame, char text[3 * FRAME_BYTES + 1]);

void meter_count_frame(struct meter *meter, const struct frame *frame, usec now, usec busy);
void meter_count_delay(struct meter *meter, usec delay);
/* The busy share of the last few seconds, from 0 to 1. */
double meter_load(const struct meter *meter, usec now);
