#include "fake_clock.h"

#include <assert.h>

#include "base/list.h"
#include "base/memory.h"

struct timer {
	struct list link; /* while it is set */
	usec due;
	enum timer_rank rank;
	void (*fire)(void *data);
	void *data;
};

usec (*fake_clock_lateness)(void);
long fake_clock_wakeups;

static struct list waiting = {&waiting, &waiting};
static usec now = HOUR, wall_offset;

void fake_clock_reset(usec wall)
{
	assert(list_empty(&waiting));
	now = HOUR;
	fake_clock_set_wall(wall);
	fake_clock_lateness = NULL;
	fake_clock_wakeups = 0;
}

void fake_clock_set_wall(usec wall)
{
	wall_offset = wall - now;
}

void fake_clock_spend(usec time)
{
	now += time;
}

/* Of those that are due the highest rank, and otherwise the soonest. */
static struct timer *next_timer(void)
{
	struct timer *next = NULL;

	LIST_EACH (timer, &waiting, struct timer, link) {
		usec due = MAX(timer->due, now), best = next ? MAX(next->due, now) : NEVER;

		if (!next || due < best || (due == best && timer->rank < next->rank))
			next = timer;
	}
	return next;
}

void fake_clock_advance(usec time)
{
	usec end = now + time;
	int at_one_time = 0;

	for (struct timer *timer; (timer = next_timer()) && timer->due <= end;) {
		if (timer->due > now) {
			now = timer->due + (fake_clock_lateness ? fake_clock_lateness() : 0);
			at_one_time = 0;
			fake_clock_wakeups++;
		}
		/* A timer that keeps setting itself to the past would spin the real loop. */
		at_one_time++;
		assert(at_one_time < 100000);
		timer_set(timer, NEVER);
		timer->fire(timer->data);
	}
	now = MAX(now, end);
}

usec clock_now(void)
{
	return now;
}

usec clock_wall(void)
{
	return now + wall_offset;
}

struct timer *timer_new(enum timer_rank rank, void (*fire)(void *data), void *data)
{
	struct timer *timer = xmalloc(sizeof(*timer));

	*timer = (struct timer){.due = NEVER, .rank = rank, .fire = fire, .data = data};
	return timer;
}

void timer_set(struct timer *timer, usec when)
{
	timer->due = when;
	if (when == NEVER)
		list_remove(&timer->link);
	else
		list_append(&waiting, &timer->link);
}

usec timer_due(const struct timer *timer)
{
	return timer->due;
}

void timer_free(struct timer *timer)
{
	if (timer)
		list_remove(&timer->link);
	free(timer);
}
