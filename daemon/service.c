#include "service.h"

#include <inttypes.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "api/status.h"
#include "base/loop.h"

struct service {
	struct context *context;
	struct observer observer;
	struct timer *timer; /* one bus going down is news from each of its displays */
	char *refusal;
	char *status;
};

static void send_status(struct service *service, bool ready)
{
	char summary[SUMMARY_SIZE];

	status_summarize(service->context, summary);
	char *status = service->refusal
			       ? xformat("%s; reload refused (%s)", summary, service->refusal)
			       : xstrdup(summary);
	if (ready || !text_equal(status, service->status))
		sd_notifyf(false, "%sSTATUS=%s", ready ? "READY=1\n" : "", status);
	free(service->status);
	service->status = status;
}

static void on_timer(void *data)
{
	send_status(data, false);
}

static void hear(void *data, const struct news *news)
{
	if (news->kind == NEWS_HEALTH)
		timer_set(((struct service *)data)->timer, 0);
}

struct service *service_new(struct context *context)
{
	struct service *service = xmalloc(sizeof(*service));

	*service = (struct service){.context = context};
	service->timer = timer_new(TIMER_SHARING, on_timer, service);
	news_subscribe(&context->hub->observers, &service->observer, hear, service);
	loop_check(sd_event_set_watchdog(loop_get(), true));
	return service;
}

void service_ready(struct service *service, const char *refusal)
{
	free(service->refusal);
	service->refusal = refusal ? xstrdup(refusal) : NULL;
	send_status(service, true);
}

void service_reloading(struct service *service)
{
	sd_notifyf(false, "RELOADING=1\nMONOTONIC_USEC=%" PRId64, clock_now());
}

void service_stopping(struct service *service)
{
	list_remove(&service->observer.link);
	timer_set(service->timer, NEVER);
	sd_notify(false, "STOPPING=1\nSTATUS=Stopping");
}

void service_free(struct service *service)
{
	timer_free(service->timer);
	free(service->refusal);
	free(service->status);
	free(service);
}
