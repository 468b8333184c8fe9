#include "base/wall_watch.h"

#include <errno.h>
#include <libgen.h>
#include <string.h>
#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

#include "base/log.h"
#include "base/loop.h"

struct wall_watch {
	void (*jumped)(void *data);
	void *data;
	int step_fd;
	struct watch *step;
	sd_event_source *zone;
	const char *zone_file;
};

/* A timer that never expires, but that the kernel cancels when the clock is set. */
static void arm(struct wall_watch *watch)
{
	struct itimerspec end = {.it_value.tv_sec =
					 sizeof(time_t) > 4 ? (time_t)INT64_MAX : INT32_MAX};

	timerfd_settime(watch->step_fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &end, NULL);
}

static void on_step(void *data, uint32_t events)
{
	struct wall_watch *watch = data;
	uint64_t count;

	if (read(watch->step_fd, &count, sizeof(count)) < 0 && errno == ECANCELED) {
		arm(watch);
		watch->jumped(watch->data);
	}
}

/* The C library rereads the file that TZ names only when the variable changes. */
static void reload_zone(void)
{
	const char *variable = getenv("TZ");

	if (variable) {
		AUTO_FREE char *zone = xstrdup(variable);
		setenv("TZ", "UTC", 1);
		tzset();
		setenv("TZ", zone, 1);
	}
	tzset();
}

static int on_zone(sd_event_source *source, const struct inotify_event *event, void *data)
{
	struct wall_watch *watch = data;

	if (event->len == 0 || strcmp(event->name, strrchr(watch->zone_file, '/') + 1) == 0) {
		reload_zone();
		watch->jumped(watch->data);
	}
	return 0;
}

/* The zone file is usually a link that gets replaced, so its folder is watched. */
static void watch_zone(struct wall_watch *watch)
{
	const char *variable = getenv("TZ");

	if (variable && variable[0] == ':')
		variable++;
	watch->zone_file = variable ? variable : "/etc/localtime";
	if (watch->zone_file[0] != '/')
		return;

	AUTO_FREE char *path = xstrdup(watch->zone_file);
	int result = sd_event_add_inotify(loop_get(), &watch->zone, dirname(path),
					  IN_CREATE | IN_MOVED_TO | IN_CLOSE_WRITE, on_zone, watch);
	if (result < 0)
		log_warning("cannot watch %s, so a new time zone needs a restart: %s",
			    watch->zone_file, strerror(-result));
}

struct wall_watch *wall_watch_new(void (*jumped)(void *data), void *data)
{
	struct wall_watch *watch = xmalloc(sizeof(*watch));

	*watch = (struct wall_watch){.jumped = jumped, .data = data};
	watch->step_fd = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);
	loop_check(watch->step_fd < 0 ? -errno : 0);
	arm(watch);
	watch->step = watch_new(watch->step_fd, EPOLLIN, on_step, watch);
	watch_zone(watch);
	return watch;
}

void wall_watch_free(struct wall_watch *watch)
{
	sd_event_source_disable_unref(watch->zone);
	watch_free(watch->step);
	close(watch->step_fd);
	free(watch);
}
