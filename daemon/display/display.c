#include "display/display.h"

#include <stdio.h>
#include <string.h>

#include "display/reconcile.h"

#define SELF_TEST_LENGTH (10 * SECOND)
#define NAME_STEP (200 * MILLISECOND)

static const struct strip blank;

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

/* With no strip, the module keeps what it shows and takes only the light. */
static void set_module(struct display *display, int module, const struct face *face,
		       const struct strip *strip, int position, struct light light)
{
	const struct model *model = model_of(display);
	int levels = model->dimming_steps + 1;
	struct picture picture;

	layout_draw(strip && (light.on || model->switches_off) ? strip : &blank, face, position,
		    module % face->modules, &picture);
	picture.held = !strip;
	picture.off = !light.on && model->switches_off;
	picture.dimming = (uint8_t)(levels - howmany(light.brightness * levels, 100));
	panel_set_picture(display->panel, module, &picture);
}

static void set_modules(struct display *display, const struct strip *strip, int position,
			struct light light)
{
	for (int module = 0; module < display->deck.face.modules; module++)
		set_module(display, module, &display->deck.face, strip, position, light);
}

/* The draw functions return when their picture next changes. */
static usec draw_page(struct display *display, usec now)
{
	struct page *page = display->deck.current;
	struct view view =
		page ? page_view(page, &display->deck.face, now) : (struct view){.until = NEVER};

	set_modules(display, view.strip ? view.strip : &blank, view.position, display->shown_light);
	return display->online && display->shown_light.on ? view.until : NEVER;
}

static void lay_out_self_test(struct display *display, int module, const struct face *face,
			      struct strip *strip)
{
	char address[8];

	snprintf(address, sizeof(address), "%*d", MIN(face_width(face), 4),
		 display->config->panel.addresses[module]);
	if (display->takeover == TAKEOVER_TEST_PATTERN)
		layout_test_pattern(strip, face);
	else if (model_has_address(model_of(display), display->bus->config.type))
		layout_text(strip, face, address);
	else
		layout_name(strip, face, display->config->name);
}

static usec draw_self_test(struct display *display, usec now)
{
	struct face face = display->deck.face;
	struct light light = {true, display->shown_light.brightness};
	usec elapsed = now - display->takeover_at, next = SELF_TEST_LENGTH;
	struct strip strip = {0};
	int only = display->takeover_module;

	if (display->takeover == TAKEOVER_IDENTIFY || only != EVERY_MODULE)
		face.modules = 1;
	for (int module = 0; module < display->deck.face.modules; module++) {
		lay_out_self_test(display, module, &face, &strip);
		set_module(display, module, &face,
			   only == EVERY_MODULE || only == module ? &strip : NULL,
			   strip_position(&strip, &face, NAME_STEP, elapsed), light);
		if (strip.count > face_width(&face))
			next = MIN(next, elapsed + NAME_STEP - elapsed % NAME_STEP);
	}
	strip_clear(&strip);
	return display->takeover_at + next;
}

static usec draw(struct display *display, usec now)
{
	if (display->takeover == TAKEOVER_NONE)
		return draw_page(display, now);
	if (display->takeover != TAKEOVER_DEVICE)
		return draw_self_test(display, now);
	set_modules(display, NULL, 0, display->shown_light);
	return NEVER;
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

static void settle_health(struct display *display, usec now)
{
	bool online = !display_fault(display);

	if (online == display->online)
		return;
	display->online = online;
	display->deck.unseen = !online;
	if (online)
		deck_replay(&display->deck, now);
	else /* the module may lose what a command drew */
		end_takeover(display);
}

void display_update(struct display *display, struct instant at, enum lane lane, bool requested)
{
	struct deck *deck = &display->deck;

	if (display->takeover > TAKEOVER_DEVICE &&
	    at.now - display->takeover_at >= SELF_TEST_LENGTH)
		end_takeover(display);
	settle_health(display, at.now);
	settle_light(display, at.wall);
	usec next = deck_settle(deck, at), picture_until = draw(display, at.now);
	bool alerted = deck->alerted;

	deck->alerted = false;
	panel_commit(display->panel, alerted ? LANE_URGENT : lane, requested ? at.now : NEVER);

	usec night = night_holds(&display->config->night, at.wall);
	next = MIN(MIN(next, picture_until), night == NEVER ? NEVER : at.now + night);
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

void display_release_panel(struct display *display, bool brighten)
{
	const struct face *face = &display->deck.face;
	const struct page *page = display->deck.current;
	enum on_stop on_stop = display->config->on_stop;
	struct light light = display->shown_light;
	struct strip mark = {0};

	if (brighten && model_of(display)->dims_blindly)
		light.brightness = 100;
	layout_mark(&mark, face, MARK_NO_VALUE);
	/* Part of a scrolling number, left standing, would be another number. */
	if (on_stop == STOP_MARK || (on_stop == STOP_KEEP && page && page->strip.is_number))
		set_modules(display, &mark, strip_position(&mark, face, 1, 0), light);
	else if (on_stop == STOP_BLANK)
		set_modules(display, &blank, 0, light);
	else if (page && strip_fits(&page->strip, face))
		set_modules(display, &page->strip, strip_position(&page->strip, face, 1, 0), light);
	else
		set_modules(display, page || display->takeover ? NULL : &blank, 0, light);
	strip_clear(&mark);

	panel_retire(display->panel);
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
		display->panel = panel_new(&bus->queue, &config->panel, on_panel, display);
	panel_set_refresh(display->panel, config->refresh);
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
