#include "base/clock.h"

#include <time.h>

#include "base/loop.h"
#include "base/memory.h"

struct timer {
	sd_event_source *source;
	usec due;
	void (*fire)(void *data);
	void *data;
};

static usec read_clock(clockid_t clock)
{
	struct timespec time;

	clock_gettime(clock, &time);
	return time.tv_sec * SECOND + time.tv_nsec / 1000;
}

usec clock_now(void)
{
	return read_clock(CLOCK_MONOTONIC);
}

usec clock_wall(void)
{
	return read_clock(CLOCK_REALTIME);
}

static int on_time(sd_event_source *source, uint64_t when, void *data)
{
	struct timer *timer = data;

	timer->due = NEVER;
	timer->fire(timer->data);
	return 0;
}

struct timer *timer_new(enum timer_rank rank, void (*fire)(void *data), void *data)
{
	struct timer *timer = xmalloc(sizeof(*timer));

	*timer = (struct timer){.due = NEVER, .fire = fire, .data = data};
	/* An accuracy of 0 would mean the default, 250 ms. */
	loop_check(sd_event_add_time(loop_get(), &timer->source, CLOCK_MONOTONIC, UINT64_MAX, 1,
				     on_time, timer));
	loop_check(sd_event_source_set_priority(timer->source, rank));
	loop_check(sd_event_source_set_enabled(timer->source, SD_EVENT_OFF));
	return timer;
}

void timer_set(struct timer *timer, usec when)
{
	if (when == timer->due)
		return;
	timer->due = when;
	if (when != NEVER)
		loop_check(sd_event_source_set_time(timer->source, (uint64_t)MAX(when, 1)));
	loop_check(sd_event_source_set_enabled(timer->source,
					       when == NEVER ? SD_EVENT_OFF : SD_EVENT_ONESHOT));
}

usec timer_due(const struct timer *timer)
{
	return timer->due;
}

void timer_free(struct timer *timer)
{
	if (timer)
		sd_event_source_disable_unref(timer->source);
	free(timer);
}
