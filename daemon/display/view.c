#include "display/view.h"

#include <string.h>

#define BLINK (500 * MILLISECOND)
#define LABEL_TIME SECOND
#define UNNOTICED_DELAY (100 * MILLISECOND)
#define ONLY_A_PART "%s would keep only a part of what is shown: it scrolls, or spans more modules"

void view_init(struct view *view, struct deck *deck)
{
	*view = (struct view){.deck = deck, .light = {true, 100}, .blink_at = NEVER};
}

static bool fits(const struct view *view, const struct strip *strip)
{
	return strip_fits(strip, &view->panel->settings);
}

static bool is_moving(const struct view *view)
{
	return view->state == VIEW_LABEL || view->state == VIEW_SCROLLING;
}

static bool is_visible(const struct view *view)
{
	return view->online && view->light.on;
}

static bool scrolls_digits(const struct view *view)
{
	return is_moving(view) && strip_has_digits(&view->strip) && !fits(view, &view->strip);
}

/* Every change of state but the end of a pass goes through here, so no cut goes uncounted. */
static void enter(struct view *view, enum view_state state, const char *takeover)
{
	view->cut_short |= scrolls_digits(view);
	view->deck->changed |= takeover != view->takeover;
	view->state = state;
	view->takeover = takeover;
	strip_clear(&view->strip);
}

static void start(struct view *view, enum view_state state, const struct strip *strip,
		  usec step_time, usec now)
{
	enter(view, state, NULL);
	strip_copy(&view->strip, strip);
	view->step = 0;
	view->step_time = step_time;
	/* A scroll that the module runs by itself is one step. */
	view->step_at = own_font_pass_us(&view->panel->settings, strip->own_text)
				? panel_pass_end(view->panel, strip->own_text, now)
				: now + step_time;
}

/* A step waits until the one before has been seen, so neither a busy bus nor a stall skips one. */
static usec step_due(const struct view *view)
{
	usec taken_at = view->panel->taken_at;
	usec own_pass = own_font_pass_us(&view->panel->settings, view->strip.own_text);

	if (!is_moving(view) || view->dark || taken_at == NEVER)
		return NEVER;
	return MAX(view->step_at, taken_at + (own_pass ? own_pass : view->step_time / 2));
}

/* A time that changes on its way is no new text: its next pass shows the change. */
static bool has_new_scroll(const struct view *view, const struct page *page)
{
	return !fits(view, &page->strip) && !page_ticks(page) &&
	       !text_equal(page->strip.text, view->strip.text);
}

static void advance(struct view *view, usec now)
{
	const struct page *page = view->deck->current;

	if (now >= view->blink_at && view->panel->taken_at != NEVER) {
		view->dark = !view->dark;
		view->blink_at = MAX(view->blink_at + BLINK, now + BLINK / 2);
		view->step_at += view->dark ? BLINK : 0;
		/* A pass that began in the dark has yet to show its first step. */
		if (view->step == 0)
			return;
	}
	if (now < step_due(view))
		return;
	view->step_at = MAX(view->step_at + view->step_time, now + view->step_time / 2);
	if (++view->step < strip_steps(&view->strip, &view->panel->settings))
		return;
	/* A number that keeps changing would only be cut again, so its passes stay whole. */
	if (scrolls_digits(view) && !(page && has_new_scroll(view, page)))
		view->cut_short = false;
	view->state = VIEW_STANDING;
}

/*
 * Part of a pass is another number: 10002 begins as 1000. So after one was cut short, the next
 * runs to its end whatever waits, unless its page goes stale.
 */
static bool must_finish(const struct view *view, usec now)
{
	const struct page *page = view->deck->current;

	return view->cut_short && scrolls_digits(view) && !(page && now >= page_stale_time(page));
}

static bool turn_can_end(const struct view *view, const struct page *page)
{
	return view->contested || page->use == USE_NOTIFICATION ||
	       (page->strip.label && is_visible(view));
}

/* A turn is rounded up to whole passes, but an update never lengthens it. */
static bool has_time(const struct view *view, const struct page *page, usec now)
{
	usec pass = strip_pass(&page->strip, &view->panel->settings, page->content.scroll_step);

	if (view->updated)
		now += page->content.blink ? 2 * pass : pass;
	return view->owed || !turn_can_end(view, page) || now < view->turn_end;
}

static void end_turn_if_due(struct view *view, struct page *page, usec now)
{
	/* A lone page has been following itself, without waking anybody. */
	if (!turn_can_end(view, page) && now >= view->turn_end)
		view->turn_end += ((now - view->turn_end) / view->duration + 1) * view->duration;
	view->duration = page->content.duration;
	if (view->turn_end != NEVER)
		view->turn_end = MIN(view->turn_end, now + view->duration);
	view->updated |= !view->owed && is_visible(view) && has_new_scroll(view, page);
	if (!is_moving(view) && !has_time(view, page, now))
		deck_end_turn(view->deck);
}

/*
 * An interrupted page goes on where it was, so that frequent notifications cannot pin the
 * rotation. A scroll or a label has to start again, and so gets one more try.
 */
static void switch_page(struct view *view, struct page *page, usec now)
{
	const struct page *old = view->deck->current;
	bool starts_again = is_moving(view) || (old && old->strip.label);

	deck_switch(view->deck, page,
		    view->resumed && starts_again ? 0 : MAX(view->turn_end - now, 1));
}

static void begin_turn(struct view *view, struct page *page, usec now)
{
	const struct strip *label = page->strip.label;
	usec still = MIN(LABEL_TIME, page->content.duration / 2);

	enter(view, VIEW_STANDING, NULL);
	view->resumed = page->turn_left > 0;
	view->duration = page->content.duration;
	view->turn_end = now + MIN(view->resumed ? page->turn_left : NEVER, view->duration);
	page->turn_left = 0;
	view->owed = true;
	view->updated = view->dark = false;
	view->blink_at = NEVER;
	if (page->use == USE_NOTIFICATION)
		view_replay(view, now);
	if (label && is_visible(view))
		start(view, VIEW_LABEL, label,
		      fits(view, label) ? still : page->content.scroll_step, now);
}

static void show_value(struct view *view, const struct page *page, usec now)
{
	bool shows = page && is_visible(view);

	if (!shows || fits(view, &page->strip))
		enter(view, VIEW_STANDING, NULL);
	else if (view->state != VIEW_SCROLLING ||
		 (has_new_scroll(view, page) && has_time(view, page, now)))
		start(view, VIEW_SCROLLING, &page->strip, page->content.scroll_step, now);
	/* A label that scrolls may have used up the turn. */
	if (shows && view->owed && page->strip.label)
		view->turn_end = MAX(view->turn_end, now + view->duration / 2);
	view->owed = false;

	/* Blinking would keep restarting an older text that the module is still scrolling. */
	bool blinks = shows && page->content.blink &&
		      !own_font_pass_us(&view->panel->settings, view->strip.own_text);
	view->dark &= blinks;
	view->blink_at = !blinks ? NEVER : view->blink_at == NEVER ? now + BLINK : view->blink_at;
}

static uint64_t hash_label(const struct page *page)
{
	const char *label = page ? page->content.label : NULL;

	return label ? text_hash(label, strlen(label)) : 0;
}

static void follow_deck(struct view *view, bool reappeared, usec now)
{
	struct deck *deck = view->deck;

	/* A value must not follow the label of another, so a new label takes a new turn. */
	if (deck->current && hash_label(deck->current) != view->label_hash &&
	    (deck->current->strip.label || view->state == VIEW_LABEL))
		deck_switch(deck, NULL, 0);
	if (deck->current && !reappeared)
		end_turn_if_due(view, deck->current, now);

	struct page *page = deck_next(deck, &view->contested);
	bool differs = page != deck->current;

	view->label_hash = hash_label(page);
	if (differs)
		switch_page(view, page, now);
	if (page && (differs || reappeared))
		begin_turn(view, page, now);
	if (!page || view->state != VIEW_LABEL)
		show_value(view, page, now);
}

/* A notification's turn counts from its first frame, and waits while the display is offline. */
static bool has_been_seen(const struct view *view)
{
	return view->deck->current && view->turn_end == NEVER && view->online &&
	       view->panel->taken_at != NEVER && (!view->owed || view->state == VIEW_LABEL);
}

static void draw(struct view *view)
{
	const struct page *page = view->deck->current;
	const struct strip *strip = is_moving(view) ? &view->strip : NULL;

	/* What would scroll stays blank while nobody can see it, so no part of it stands. */
	if (!strip && page && !strip_steps(&page->strip, &view->panel->settings))
		strip = &page->strip;
	draw_strip(view->panel, view->light, view->dark ? NULL : strip, view->step);
}

void view_settle(struct view *view, struct light light, bool online, usec now)
{
	bool was_visible = is_visible(view);

	/* A module that was out of reach may have lost what a command drew. */
	if (!online || (view->state == VIEW_SELF_TEST && now >= self_test_end(&view->self_test)))
		view_resume(view);
	if (view->light.on && !light.on)
		view_go_dark(view);
	view->light = light;
	view->online = online;
	if (view->takeover) {
		draw_light(view->panel, light);
		if (view->state == VIEW_SELF_TEST)
			view->step_at = draw_self_test(view->panel, light, &view->self_test, now);
		return;
	}

	if (has_been_seen(view))
		view->turn_end =
			(now - view->notified_at > UNNOTICED_DELAY ? now : view->notified_at) +
			view->deck->current->content.duration;
	if (!is_visible(view))
		enter(view, VIEW_STANDING, NULL);
	advance(view, now);
	if (!must_finish(view, now))
		follow_deck(view, is_visible(view) && !was_visible, now);
	draw(view);
}

usec view_due(const struct view *view)
{
	const struct page *page = view->deck->current;

	if (view->takeover)
		return view->state == VIEW_SELF_TEST ? view->step_at : NEVER;
	if (has_been_seen(view))
		return 0;

	usec due = view->panel->taken_at == NEVER ? NEVER : MIN(step_due(view), view->blink_at);
	if (page && !is_moving(view) && turn_can_end(view, page))
		due = MIN(due, view->turn_end);
	return page ? MIN(due, page->strip_until) : due;
}

/* Whether the page that is due would be whole, if it stood on all modules but this one. */
static bool can_stand(const struct view *view, int module)
{
	const struct page *page = deck_next(view->deck, NULL);
	bool split = view->panel->settings.modules > 1 && module != EVERY_MODULE;

	for (int i = 0; i < view->panel->settings.modules; i++)
		split |= view->panel->modules[i].wanted.by_command;
	/* Part of a word may read as a number too: SoS ends in 5. */
	return !page || !(split || strip_steps(&page->strip, &view->panel->settings));
}

/* Draws what may be left standing, on the modules that no command has drawn. */
static void stand(struct view *view, int module)
{
	const struct page *page = deck_next(view->deck, NULL);

	if (can_stand(view, module))
		draw_strip(view->panel, view->light, page ? &page->strip : NULL, 0);
	else
		draw_mark(view->panel, view->light);
}

static void take_over(struct view *view, enum view_state state, const char *command, int module,
		      usec now)
{
	stand(view, module);
	switch_page(view, NULL, now);
	enter(view, state, command);
}

bool view_command(struct view *view, const struct command *command, int module, usec now,
		  struct error *error)
{
	enum command_effect effect = command->type->effect;

	if (effect == COMMAND_SAVES_PICTURE && !view->takeover) {
		if (!can_stand(view, module) || must_finish(view, now))
			return refuse(error, ERROR_CONFLICT, ONLY_A_PART, command->type->name);
		stand(view, module);
		/* An older text that was scrolling must not come back. */
		enter(view, VIEW_STANDING, NULL);
	}
	if (effect == COMMAND_TAKES_OVER)
		take_over(view, VIEW_COMMAND, command->type->name, module, now);
	queue_command(view->panel, command, module);
	if (effect == COMMAND_TAKES_OVER)
		draw_by_command(view->panel, module, true);
	return true;
}

void view_self_test(struct view *view, const char *command, const struct self_test *test)
{
	take_over(view, VIEW_SELF_TEST, command, test->module, test->began);
	view->self_test = *test;
}

void view_resume(struct view *view)
{
	if (!view->takeover)
		return;
	draw_by_command(view->panel, EVERY_MODULE, false);
	enter(view, VIEW_STANDING, NULL);
}

void view_go_dark(struct view *view)
{
	if (view->state != VIEW_COMMAND || !view->panel->settings.model->switches_off)
		view_resume(view);
}

void view_replay(struct view *view, usec now)
{
	view->notified_at = now;
	view->turn_end = NEVER;
	view->owed = view->urgent = true;
	view->updated = false;
}

void view_leave(struct view *view, enum on_stop on_stop, struct light light)
{
	view->light = light;
	if (on_stop != STOP_KEEP)
		view_resume(view);
	if (on_stop == STOP_KEEP)
		stand(view, EVERY_MODULE);
	else if (on_stop == STOP_MARK)
		draw_mark(view->panel, light);
	else
		draw_strip(view->panel, light, NULL, 0);
	enter(view, VIEW_STANDING, NULL);
	view->panel = NULL;
	view->online = false;
}
