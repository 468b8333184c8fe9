#include "base/job.h"

#include <errno.h>
#include <pthread.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/loop.h"
#include "base/memory.h"

enum {
	STACK_SIZE = 512 * 1024
};

struct job {
	void (*work)(void *data);
	void (*done)(void *data);
	void *data;
	pthread_t thread;
	int finished;
	struct watch *watch;
};

static int running;

bool jobs_are_running(void)
{
	return running > 0;
}

static void *run(void *data)
{
	struct job *job = data;

	job->work(job->data);
	eventfd_write(job->finished, 1);
	return NULL;
}

static void on_finished(void *data, uint32_t events)
{
	struct job *job = data;

	pthread_join(job->thread, NULL);
	running--;
	watch_free(job->watch);
	close(job->finished);
	job->done(job->data);
	free(job);
}

void job_start(void (*work)(void *data), void (*done)(void *data), void *data)
{
	struct job *job = xmalloc(sizeof(*job));
	pthread_attr_t attributes;

	*job = (struct job){.work = work, .done = done, .data = data};
	job->finished = eventfd(0, EFD_CLOEXEC);
	loop_check(job->finished < 0 ? -errno : 0);
	job->watch = watch_new(job->finished, EPOLLIN, on_finished, job);

	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	loop_check(-pthread_create(&job->thread, &attributes, run, job));
	pthread_attr_destroy(&attributes);
	running++;
}
