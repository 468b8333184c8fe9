/* The one seam that time enters through. The unit tests link a simulated clock in its place. */
#pragma once

#include <stdint.h>

typedef int64_t usec;

#define MILLISECOND ((usec)1000)
#define SECOND (1000 * MILLISECOND)
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)
#define NEVER INT64_MAX

/* Monotonic, and read afresh: the loop's wake-up time would cut gaps short. */
usec clock_now(void);
/* Since 1970. It may step either way at any moment. */
usec clock_wall(void);

enum timer_rank {
	TIMER_PACING = -100,
	/* Still above descriptors, as a timer below a busy one starves. */
	TIMER_ORDINARY = -10,
	/* Takes turns with descriptors: for work that may be due again at once. */
	TIMER_SHARING = 0,
};

struct timer;

struct timer *timer_new(enum timer_rank rank, void (*fire)(void *data), void *data);
/* Fires once, at or after that clock_now(). NEVER stops it. */
void timer_set(struct timer *timer, usec when);
/* NEVER unless it is waiting to fire. */
usec timer_due(const struct timer *timer);
/* Takes NULL, and may be called while the timer fires. */
void timer_free(struct timer *timer);

static inline void timer_set_by(struct timer *timer, usec latest)
{
	if (latest < timer_due(timer))
		timer_set(timer, latest);
}
