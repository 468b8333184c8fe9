#include "app.h"

#include <signal.h>
#include <sysexits.h>

#include "api/http/http.h"
#include "api/mqtt/mqtt.h"
#include "base/loop.h"
#include "base/wall_watch.h"
#include "cli/terminal.h"
#include "config/load.h"
#include "service.h"
#include "version.h"

static const int signals[] = {SIGTERM, SIGINT, SIGHUP};

struct app {
	const char *path;
	struct config *config;
	struct hub hub;
	struct context context;
	struct http http;
	struct mqtt *mqtt;
	struct service *service;
	struct terminal *terminal;
	struct observer observer;
};

/* Takes the configuration. Only listening can fail, so that comes first. */
static bool apply(struct app *app, struct config *config, struct error *error)
{
	struct config *old = app->config;

	if (!http_configure(&app->http, &app->context, &config->http, error)) {
		config_free(config);
		return false;
	}
	if (app->mqtt && !mqtt_prepare_reload(app->mqtt, config)) {
		mqtt_free(app->mqtt, false);
		app->mqtt = NULL;
	}
	app->context.config = app->config = config;
	hub_configure(&app->hub, config);
	if (old)
		store_move(app->context.store, config->state_file);
	else
		store_open(app->context.store, config->state_file);
	if (!app->mqtt && config->mqtt.host)
		app->mqtt = mqtt_new(&app->context);
	hub_start(&app->hub);
	config_free(old);
	return true;
}

static void reload(struct app *app)
{
	struct error error = {0};

	service_reloading(app->service);
	struct config *config = config_load(app->path, &error);
	if (config && apply(app, config, &error))
		log_info("reloaded %s", app->path);
	else
		log_error("not reloaded, so the running configuration stays: %s", error.message);
	service_ready(app->service, error.kind ? error.message : NULL);
}

static void exit_when_idle(void *data, const struct news *news)
{
	struct app *app = data;

	if (news->kind == NEWS_IDLE && hub_is_stopped(&app->hub) &&
	    !store_is_busy(app->context.store) && !app->context.disconnecting)
		sd_event_exit(loop_get(), EX_OK);
}

/* The doors close first, so that nothing is drawn over the last pictures. */
static void stop(struct app *app)
{
	service_stopping(app->service);
	terminal_free(app->terminal);
	log_info("stopping");
	http_close(&app->http);
	mqtt_free(app->mqtt, true);
	hub_stop(&app->hub, app->config->state_file && !store_fault(app->context.store));
	store_flush(app->context.store);
	news_subscribe(&app->hub.observers, &app->observer, exit_when_idle, app);
}

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *signal, void *data)
{
	struct app *app = data;
	/* To the demo, a hang-up means that its terminal is gone. */
	bool is_reload = signal->ssi_signo == SIGHUP && app->path;

	if (is_reload && !app->hub.stopping)
		reload(app);
	else if (!app->hub.stopping)
		stop(app);
	else if (!is_reload)
		hub_hurry(&app->hub);
	return 0;
}

static void on_time_jump(void *data)
{
	log_debug("the clock or the time zone changed");
	hub_time_jumped(data);
}

static int run_loop(struct app *app)
{
	struct wall_watch *wall_watch = wall_watch_new(on_time_jump, &app->hub);
	sd_event_source *sources[COUNT(signals)];

	for (size_t i = 0; i < COUNT(signals); i++) {
		loop_check(
			sd_event_add_signal(loop_get(), &sources[i], signals[i], on_signal, app));
		loop_check(sd_event_source_set_priority(sources[i], TIMER_ORDINARY - 1));
	}
	if (!app->path)
		app->terminal = terminal_new(&app->context, app->http.address);
	app->service = service_new(&app->context);
	service_ready(app->service, NULL);

	int code = sd_event_loop(loop_get());
	loop_check(code);
	service_free(app->service);
	for (size_t i = 0; i < COUNT(signals); i++)
		sd_event_source_unref(sources[i]);
	wall_watch_free(wall_watch);
	return code;
}

void app_hold_signals(void)
{
	sigset_t mask;

	sigemptyset(&mask);
	for (size_t i = 0; i < COUNT(signals); i++)
		sigaddset(&mask, signals[i]);
	sigprocmask(SIG_BLOCK, &mask, NULL);
	signal(SIGPIPE, SIG_IGN);
	/* A limit on file size is then one more reason why a save fails. */
	signal(SIGXFSZ, SIG_IGN);
}

int app_run(struct config *config, const char *path)
{
	struct app app = {.path = path};
	struct error error = {0};
	int code;

	log_info("glyphd " GLYPHD_VERSION " starting");
	hub_init(&app.hub);
	app.context =
		(struct context){.hub = &app.hub, .store = store_new(&app.hub, STATE_FILE_MAX)};
	app.context.public_address = app.http.public_address;
	if (apply(&app, config, &error)) {
		code = run_loop(&app);
	} else {
		log_error("%s", error.message);
		code = error.kind == ERROR_INVALID ? EX_CONFIG : EX_UNAVAILABLE;
	}
	store_free(app.context.store);
	hub_free(&app.hub);
	config_free(app.config);
	loop_free();
	return code;
}
