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

static void draw_module(struct panel *panel, int module, struct light light,
			const struct strip *strip, int step)
{
	struct picture picture;

	/* What cannot switch off is blanked. */
	if (!strip || !(light.on || panel->settings.model->switches_off))
		strip = &blank;
	layout_draw(strip, &panel->settings, step, module, &picture);
	set_picture(panel, module, &picture, light);
}

void draw_strip(struct panel *panel, struct light light, const struct strip *strip, int step)
{
	for (int module = 0; module < panel->settings.modules; module++)
		draw_module(panel, module, light, strip, step);
}

void draw_light(struct panel *panel, struct light light)
{
	for (int module = 0; module < panel->settings.modules; module++) {
		struct picture picture = panel->modules[module].wanted;
		set_picture(panel, module, &picture, light);
	}
}

void draw_around_commands(struct panel *panel, struct light light, const struct strip *strip)
{
	draw_light(panel, light);
	for (int module = 0; module < panel->settings.modules; module++)
		if (!panel->modules[module].wanted.by_command)
			draw_module(panel, module, light, strip, 0);
}

void draw_by_command(struct panel *panel, int module)
{
	for (int i = 0; i < panel->settings.modules; i++) {
		struct picture picture = panel->modules[i].wanted;
		picture.by_command |= module == EVERY_MODULE || module == i;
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
