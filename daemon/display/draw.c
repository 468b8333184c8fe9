#include "display/draw.h"

#define NAME_STEP (200 * MILLISECOND)

static const struct strip blank;

/* With no strip, the module keeps what it shows. */
static void set_module(const struct canvas *canvas, int module, const struct strip *strip,
		       int position)
{
	const struct model *model = canvas->face->settings->model;
	struct light light = canvas->light;
	int levels = model->dimming_steps + 1;
	struct picture picture;

	layout_draw(strip && (light.on || model->switches_off) ? strip : &blank, canvas->face,
		    position, module % canvas->face->modules, &picture);
	picture.held = !strip;
	picture.off = !light.on && model->switches_off;
	picture.dimming = (uint8_t)(levels - howmany(light.brightness * levels, 100));
	panel_set_picture(canvas->panel, module, &picture);
}

static void set_modules(const struct canvas *canvas, const struct strip *strip, int position)
{
	for (int module = 0; module < canvas->face->modules; module++)
		set_module(canvas, module, strip, position);
}

static void set_standing(const struct canvas *canvas, const struct strip *strip)
{
	set_modules(canvas, strip, strip_position(strip, canvas->face, 1, 0));
}

usec draw_page(const struct canvas *canvas, struct page *page, usec now)
{
	struct view view =
		page ? page_view(page, canvas->face, now) : (struct view){.until = NEVER};

	set_modules(canvas, view.strip ? view.strip : &blank, view.position);
	return view.until;
}

static void lay_out_self_test(struct strip *strip, const struct face *face,
			      const struct self_test *test, int address)
{
	char number[8];

	snprintf(number, sizeof(number), "%*d", MIN(face_width(face), 4), address);
	if (!test->identifies)
		layout_test_pattern(strip, face);
	else if (test->name)
		layout_name(strip, face, test->name);
	else
		layout_text(strip, face, number);
}

usec draw_self_test(const struct canvas *canvas, const struct self_test *test, usec now)
{
	bool each_alone = test->identifies || test->module != EVERY_MODULE;
	struct face face = {canvas->face->settings, each_alone ? 1 : canvas->face->modules};
	struct canvas lit = {canvas->panel, &face, {true, canvas->light.brightness}};
	usec elapsed = now - test->started_at, next = NEVER;
	struct strip strip = {0};

	for (int module = 0; module < canvas->face->modules; module++) {
		lay_out_self_test(&strip, &face, test, canvas->panel->config.addresses[module]);
		set_module(&lit, module,
			   test->module == EVERY_MODULE || test->module == module ? &strip : NULL,
			   strip_position(&strip, &face, NAME_STEP, elapsed));
		if (strip.count > face_width(&face))
			next = now + NAME_STEP - elapsed % NAME_STEP;
	}
	strip_clear(&strip);
	return next;
}

void draw_nothing(const struct canvas *canvas)
{
	set_modules(canvas, NULL, 0);
}

void draw_mark(const struct canvas *canvas)
{
	struct strip mark = {0};

	layout_mark(&mark, canvas->face, MARK_NO_VALUE);
	set_standing(canvas, &mark);
	strip_clear(&mark);
}

/* A module that scrolls by itself goes on doing so. */
bool is_unsafe_to_freeze(const struct page *page, const struct face *face)
{
	return page && !page->strip.own_text[0] && strip_scrolls_digits(&page->strip, face);
}

void draw_for_good(const struct canvas *canvas, const struct page *page)
{
	if (is_unsafe_to_freeze(page, canvas->face))
		draw_mark(canvas);
	else if (page && page->strip.count > face_width(canvas->face))
		draw_nothing(canvas);
	else
		set_standing(canvas, page ? &page->strip : &blank);
}
