#include "bus/meter.h"

#include <math.h>
#include <string.h>

#include "base/text.h"

#define LOAD_WINDOW (3.0 * SECOND)
#define LOAD_GRAIN (10 * MILLISECOND)

const usec meter_bucket_limits[METER_BUCKETS] = {
	100, 250, 1000, 2500, 5000, 10000, 25000, 50000, 100000, 250000, 1000000, 5000000,
};

const char *meter_frame_to_hex(const struct meter *meter, uint64_t number, char text[HEX_SIZE])
{
	const struct excerpt *frame = &meter->recent[number % METER_FRAMES];

	text[0] = 0;
	for (int i = 0; i < MIN(frame->length, EXCERPT_BYTES); i++)
		text_append(text, HEX_SIZE, "%s%02X", i ? " " : "", frame->bytes[i]);
	if (frame->length > EXCERPT_BYTES)
		text_append(text, HEX_SIZE, " ...");
	return text;
}

double meter_load(const struct meter *meter, usec now)
{
	return fmin(meter->load * exp((double)(meter->load_at - now) / LOAD_WINDOW), 1);
}

void meter_count_frame(struct meter *meter, const struct frame *frame, usec now, usec busy)
{
	struct excerpt *excerpt = &meter->recent[meter->frames++ % METER_FRAMES];

	excerpt->length = frame->length;
	memcpy(excerpt->bytes, frame->bytes, MIN(frame->length, EXCERPT_BYTES));
	meter->bytes += frame->length;
	meter->busy += busy;
	/* Between the frames of one burst, the load has no time to fade. */
	if (now - meter->load_at > LOAD_GRAIN) {
		meter->load = meter_load(meter, now);
		meter->load_at = now;
	}
	meter->load += (double)busy / LOAD_WINDOW;
}

void meter_count_delay(struct meter *meter, usec delay)
{
	int bucket = 0;

	while (bucket < METER_BUCKETS && delay > meter_bucket_limits[bucket])
		bucket++;
	meter->delays[bucket]++;
	meter->delay_sum += delay;
}
