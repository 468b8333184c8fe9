#include "display/display.h"

#include "display/reconcile.h"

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
	return display->config->settings.model;
}

static struct light light_at(const struct display *display, usec wall)
{
	const struct night_config *night = &display->config->night;
	int64_t number = night_number(night, wall);
	struct light light = display->light;

	if (number != NO_NIGHT && number != display->waived_night)
		light = night_overlay(night, light);
	if (!model_of(display)->dimming_levels)
		light.brightness = 100;
	return light;
}

void display_update(struct display *display, struct instant at, enum lane lane, bool requested)
{
	struct deck *deck = &display->deck;
	struct view *view = &display->view;
	struct light light = light_at(display, at.wall);
	usec next = deck_age(deck, at), night = night_holds(&display->config->night, at.wall);

	deck->changed |= light.on != view->light.on || light.brightness != view->light.brightness;
	view_settle(view, light, !display_fault(display), at.now);
	queue_commit(display->panel, view->urgent ? LANE_URGENT : lane, requested ? at.now : NEVER);
	view->urgent = false;

	next = MIN(MIN(next, view_due(view)), night == NEVER ? NEVER : at.now + night);
	timer_set(display->timer, view->online == !display_fault(display) ? next : 0);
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
		timer_set_by(display->timer, view_due(&display->view));
		display_tell(display, NEWS_PICTURE);
		return;
	}
	if (!*display->bus->fault)
		log_own_fault(display);
	if (display->view.online != !display_fault(display))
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
	view_init(&display->view, &display->deck);
	return display;
}

bool display_keeps_panel(const struct display *display, const struct display_config *config,
			 const struct bus *bus)
{
	return display->bus == bus && settings_equal(&display->config->settings, &config->settings);
}

void display_release_panel(struct display *display, enum on_stop on_stop, bool brighten)
{
	struct light light = display->view.light;

	if (brighten && model_of(display)->dims_blindly)
		light.brightness = 100;
	view_leave(&display->view, on_stop, light);
	queue_retire(display->panel);
	display->panel = NULL;
	timer_set(display->timer, NEVER);
}

void display_configure(struct display *display, const struct display_config *config,
		       struct bus *bus)
{
	bool reshaped = !display->panel;

	display->config = config;
	display->bus = bus;
	if (reshaped)
		display->panel = queue_add_panel(&bus->queue, &config->settings, on_panel, display);
	display->view.panel = display->panel;
	queue_set_refresh(display->panel, config->refresh);
	display->deck.settings = &config->settings;
	reconcile_pages(&display->deck, config, reshaped);
}

void display_free(struct display *display)
{
	deck_free(&display->deck);
	seen_clear(&display->seen);
	timer_free(display->timer);
	free(display);
}
