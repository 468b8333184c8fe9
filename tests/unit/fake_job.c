/* Stands in for base/job.c. A job takes a millisecond of the fake clock, on the test's own thread.
 */
#include "base/clock.h"
#include "base/job.h"
#include "base/memory.h"

struct job {
	void (*work)(void *data);
	void (*done)(void *data);
	void *data;
	struct timer *timer;
};

static void finish(void *data)
{
	AUTO_FREE struct job *job = data;

	timer_free(job->timer);
	job->work(job->data);
	job->done(job->data);
}

void job_start(void (*work)(void *data), void (*done)(void *data), void *data)
{
	struct job *job = xmalloc(sizeof(*job));

	*job = (struct job){work, done, data, timer_new(TIMER_ORDINARY, finish, job)};
	timer_set(job->timer, clock_now() + MILLISECOND);
}
