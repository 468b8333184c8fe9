#include "display/draw.h"

#define SELF_TEST_LENGTH (10 * SECOND)
#define NAME_STEP (200 * MILLISECOND)

static const struct strip blank;

static void set_picture(struct panel *panel, int module, struct picture *picture,
			struct light light)
{
	const struct model *model = panel->settings.model;
	int levels = model->dimming_levels + 1;

	picture->off = !light.on && model->switches_off;
	picture->dimming = (uint8_t)(levels - howmany(light.brightness * levels, 100));
	panel_set_picture(panel, module, picture);
}

void draw_strip(struct panel *panel, struct light light, const struct strip *strip, int step)
{
	/* What cannot switch off is blanked. */
	if (!strip || !(light.on || panel->settings.model->switches_off))
		strip = &blank;
	for (int module = 0; module < panel->settings.modules; module++) {
		struct picture picture = panel->modules[module].wanted;
		if (!picture.by_command)
			layout_draw(strip, &panel->settings, step, module, &picture);
		set_picture(panel, module, &picture, light);
	}
}

void draw_mark(struct panel *panel, struct light light)
{
	struct strip mark = {0};

	layout_mark(&mark, &panel->settings, MARK_NO_VALUE);
	draw_strip(panel, light, &mark, 0);
	strip_clear(&mark);
}

void draw_light(struct panel *panel, struct light light)
{
	for (int module = 0; module < panel->settings.modules; module++) {
		struct picture picture = panel->modules[module].wanted;
		set_picture(panel, module, &picture, light);
	}
}

void draw_by_command(struct panel *panel, int module, bool by_command)
{
	for (int i = 0; i < panel->settings.modules; i++) {
		struct picture picture = panel->modules[i].wanted;
		if (module == EVERY_MODULE || module == i)
			picture.by_command = by_command;
		panel_set_picture(panel, i, &picture);
	}
}

static void lay_out_self_test(struct strip *strip, const struct settings *settings,
			      const char *name, int address)
{
	char number[8];

	snprintf(number, sizeof(number), "%*d", MIN(settings_width(settings), 4), address);
	if (!*name)
		layout_test_pattern(strip, settings);
	else if (!address)
		layout_name(strip, settings, name);
	else
		layout_text(strip, settings, number);
}

usec self_test_end(const struct self_test *test)
{
	return test->began + SELF_TEST_LENGTH;
}

usec draw_self_test(struct panel *panel, struct light light, const struct self_test *test, usec now)
{
	struct settings part = panel->settings;
	usec elapsed = now - test->began, next = self_test_end(test);
	struct strip strip = {0};

	/* Each module shows its own address. */
	if (test->module != EVERY_MODULE || (*test->name && part.addresses[0]))
		part.modules = 1;
	light.on = true;
	for (int module = 0; module < panel->settings.modules; module++) {
		struct picture picture;
		if (test->module != EVERY_MODULE && test->module != module)
			continue;
		lay_out_self_test(&strip, &part, test->name, part.addresses[module]);
		layout_draw(&strip, &part, elapsed / NAME_STEP, module % part.modules, &picture);
		set_picture(panel, module, &picture, light);
		if (strip_steps(&strip, &part))
			next = MIN(next, now + NAME_STEP - elapsed % NAME_STEP);
	}
	strip_clear(&strip);
	return next;
}
