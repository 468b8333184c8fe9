#include "base/loop.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"

struct watch {
	sd_event_source *source;
	void (*ready)(void *data, uint32_t events);
	void *data;
};

static sd_event *loop;

void loop_check(int result)
{
	if (result < 0) {
		fprintf(stderr, "glyphd: the event loop failed: %s\n", strerror(-result));
		abort();
	}
}

sd_event *loop_get(void)
{
	if (!loop)
		loop_check(sd_event_new(&loop));
	return loop;
}

void loop_free(void)
{
	loop = sd_event_unref(loop);
}

static int on_ready(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct watch *watch = data;

	watch->ready(watch->data, events);
	return 0;
}

struct watch *watch_new(int fd, uint32_t events, void (*ready)(void *data, uint32_t events),
			void *data)
{
	struct watch *watch = xmalloc(sizeof(*watch));

	*watch = (struct watch){.ready = ready, .data = data};
	loop_check(sd_event_add_io(loop_get(), &watch->source, fd, events, on_ready, watch));
	return watch;
}

void watch_set(struct watch *watch, uint32_t events)
{
	loop_check(sd_event_source_set_io_events(watch->source, events));
}

void watch_free(struct watch *watch)
{
	if (watch)
		sd_event_source_disable_unref(watch->source);
	free(watch);
}
