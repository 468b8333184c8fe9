#include "display/display.h"

#include "display/reconcile.h"

#define SELF_TEST_LENGTH (10 * SECOND)
#define UNNOTICED_DELAY (100 * MILLISECOND)
#define HELD_RECHECK (10 * MILLISECOND)

/* The wall clock first, so that a deadline worked out from it is never early. */
struct instant instant_now(void)
{
	usec wall = clock_wall();

	return (struct instant){wall, clock_now()};
}

void display_tell(struct display *display, enum news_kind kind)
{
	news_send(display->observers, (struct news){.kind = kind, .display = display});
}

const char *display_fault(const struct display *display)
{
	return bus_panel_fault(display->bus, display->panel);
}

static const struct model *model_of(const struct display *display)
{
	return display->config->panel.settings.model;
}

static struct canvas canvas_of(struct display *display)
{
	return (struct canvas){display->panel, &display->deck.face, display->shown_light};
}

/* Returns when the picture next changes. */
static usec draw(struct display *display, usec now)
{
	struct canvas canvas = canvas_of(display);

	if (display->takeover == TAKEOVER_NONE) {
		usec until = draw_page(&canvas, display->deck.current, now);
		return display->online && canvas.light.on ? until : NEVER;
	}
	if (display->takeover == TAKEOVER_DEVICE) {
		draw_nothing(&canvas);
		return NEVER;
	}
	bool addressed = model_has_address(model_of(display), display->bus->config.type);
	struct self_test test = {display->takeover == TAKEOVER_IDENTIFY,
				 addressed ? NULL : display->config->name, display->takeover_module,
				 display->takeover_at};
	usec until = draw_self_test(&canvas, &test, now);
	return MIN(until, display->takeover_at + SELF_TEST_LENGTH);
}

void display_take_over(struct display *display, enum takeover takeover, const char *command,
		       int module, usec now)
{
	display->deck.changed |=
		takeover != display->takeover || command != display->takeover_command;
	display->deck.paused = takeover != TAKEOVER_NONE;
	display->takeover = takeover;
	display->takeover_command = command;
	display->takeover_module = module;
	display->takeover_at = now;
}

static void end_takeover(struct display *display)
{
	display_take_over(display, TAKEOVER_NONE, NULL, EVERY_MODULE, 0);
}

void display_go_dark(struct display *display)
{
	if (display->takeover != TAKEOVER_DEVICE || !model_of(display)->switches_off)
		end_takeover(display);
}

static void settle_light(struct display *display, usec wall)
{
	const struct night_config *night = &display->config->night;
	int64_t number = night_number(night, wall);
	struct light was = display->shown_light, light = display->light;

	if (number != NO_NIGHT && number != display->waived_night)
		light = night_overlay(night, light);
	if (!model_of(display)->dimming_steps)
		light.brightness = 100;
	if (was.on && !light.on)
		display_go_dark(display);
	display->deck.changed |= light.on != was.on || light.brightness != was.brightness;
	display->shown_light = light;
}

/* A turn that began unseen, offline or behind other frames, starts again when it can be seen. */
static void settle_sight(struct display *display, usec now)
{
	struct deck *deck = &display->deck;
	bool online = !display_fault(display);
	bool is_alert = deck->current && deck->current->use == USE_NOTIFICATION;

	if (online && !display->online) {
		deck_restart(deck, now);
		deck->alerted |= is_alert;
	} else if (deck->unseen && is_alert && now - display->alerted_at > UNNOTICED_DELAY) {
		deck_restart(deck, now);
	}
	/* The module may lose what a command drew. */
	if (!online)
		end_takeover(display);
	display->online = online;
	deck->unseen = !online || display->panel->alerting;
}

/* On a busy bus a scroll slows down. If it skipped steps, digits would go unseen. */
static bool hold_scroll(struct display *display, usec now)
{
	usec since = display->updated_at;

	display->updated_at = now;
	return panel_is_waiting(display->panel) && deck_hold_scroll(&display->deck, since, now);
}

void display_update(struct display *display, struct instant at, enum lane lane, bool requested)
{
	struct deck *deck = &display->deck;

	if (display->takeover > TAKEOVER_DEVICE &&
	    at.now - display->takeover_at >= SELF_TEST_LENGTH)
		end_takeover(display);
	bool held = hold_scroll(display, at.now);
	settle_sight(display, at.now);
	settle_light(display, at.wall);
	usec next = deck_settle(deck, at), picture_until = draw(display, at.now);
	bool alerted = deck->alerted;

	deck->alerted = false;
	queue_commit(display->panel, alerted ? LANE_URGENT : lane, requested ? at.now : NEVER);
	if (alerted)
		display->alerted_at = at.now;
	deck->unseen |= display->panel->alerting;

	usec night = night_holds(&display->config->night, at.wall);
	next = MIN(MIN(next, picture_until), night == NEVER ? NEVER : at.now + night);
	/* A step that was held just before it was due stays just that far away. */
	if (held)
		next = MAX(next, at.now + HELD_RECHECK);
	timer_set(display->timer, display->online == !display_fault(display) ? next : 0);
	if (deck->changed)
		display_tell(display, NEWS_STATE);
	deck->changed = false;
}

static void on_timer(void *data)
{
	display_update(data, instant_now(), LANE_CHANGE, false);
}

static void log_own_fault(struct display *display)
{
	const char *fault = display->panel->fault;

	if (*fault)
		log_limited(&display->log_limiter, LOG_WARNING,
			    "display %s: offline: %s; will keep trying", display->config->name,
			    fault);
	else if (display->fault_logged)
		log_limited(&display->log_limiter, LOG_INFO, "display %s: online",
			    display->config->name);
	display->fault_logged = *fault;
}

/* This may come from within display_update(), so the picture is left to the timer. */
static void on_panel(void *owner, enum panel_news news)
{
	struct display *display = owner;

	if (news == PANEL_DRAWN) {
		if (display->deck.unseen)
			timer_set(display->timer, 0);
		display_tell(display, NEWS_PICTURE);
		return;
	}
	if (!*display->bus->fault)
		log_own_fault(display);
	if (display->online != !display_fault(display))
		timer_set(display->timer, 0);
	display_tell(display, NEWS_STATE);
	display_tell(display, NEWS_HEALTH);
}

static void on_page_event(void *owner, const char *event, const struct page *page)
{
	struct display *display = owner;

	news_send(display->observers, (struct news){NEWS_EVENT, display, event, page_title(page),
						    page->use == USE_NOTIFICATION});
	if (page->use == USE_PAGE)
		display_tell(display, NEWS_SAVE);
}

struct display *display_new(struct list *observers)
{
	struct display *display = xmalloc(sizeof(*display));

	*display = (struct display){
		.observers = observers,
		.light = {true, 100},
		.waived_night = NO_NIGHT,
		/* Thousands of quick scrolls must not lock the doors out. */
		.timer = timer_new(TIMER_SHARING, on_timer, display),
	};
	deck_init(&display->deck, on_page_event, display);
	display->deck.unseen = true;
	return display;
}

bool display_keeps_panel(const struct display *display, const struct display_config *config,
			 const struct bus *bus)
{
	return display->bus == bus && panel_config_equal(&display->config->panel, &config->panel);
}

bool display_prepare_to_freeze(struct display *display)
{
	struct canvas canvas = canvas_of(display);
	bool unsafe = is_unsafe_to_freeze(display->deck.current, canvas.face);

	if (unsafe)
		draw_mark(&canvas);
	return unsafe;
}

void display_release_panel(struct display *display, bool brighten)
{
	struct canvas canvas = canvas_of(display);
	enum on_stop on_stop = display->config->on_stop;

	if (brighten && model_of(display)->dims_blindly)
		canvas.light.brightness = 100;
	if (on_stop == STOP_MARK)
		draw_mark(&canvas);
	else if (on_stop == STOP_KEEP && display->takeover)
		draw_nothing(&canvas);
	else
		draw_for_good(&canvas, on_stop == STOP_KEEP ? display->deck.current : NULL);

	queue_retire(display->panel);
	display->panel = NULL;
	timer_set(display->timer, NEVER);
	end_takeover(display);
}

void display_configure(struct display *display, const struct display_config *config,
		       struct bus *bus)
{
	bool reshaped = !display->panel;

	display->config = config;
	display->bus = bus;
	if (reshaped)
		display->panel = queue_add_panel(&bus->queue, &config->panel, on_panel, display);
	queue_set_refresh(display->panel, config->refresh);
	display->deck.face = (struct face){&config->panel.settings, config->panel.modules};
	reconcile_pages(&display->deck, config, reshaped);
}

void display_free(struct display *display)
{
	deck_free(&display->deck);
	seen_clear(&display->seen);
	timer_free(display->timer);
	free(display);
}
