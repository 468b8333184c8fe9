#include "bus/panel.h"

#include <string.h>

#include "protocols/frame.h"

void panel_set_picture(struct panel *panel, int module, const struct picture *picture)
{
	struct picture *wanted = &panel->modules[module].wanted;
	bool redrawn = !picture_same_cells(wanted, picture);

	if (redrawn)
		panel->taken_at = NEVER;
	panel->changed |= redrawn || wanted->dimming != picture->dimming ||
			  wanted->off != picture->off || wanted->by_command != picture->by_command;
	*wanted = *picture;
}

bool panel_is_waiting(const struct panel *panel)
{
	return list_linked(&panel->lane_link) || panel->commands;
}

static struct change change_to(struct panel *panel, int index, const struct picture *next,
			       const uint8_t *dimming)
{
	struct module *module = &panel->modules[index];
	uint8_t address = panel->settings.addresses[index];

	if (module->displaced)
		return (struct change){&panel->settings, address, MODULE_KNOWN, &module->sent,
				       &module->sent};
	if (panel->blanked)
		next = &panel->blank;
	if (panel->settings.model->dims_blindly)
		module->sent.dimming = dimming[address];
	return (struct change){&panel->settings, address, module->knowledge, &module->sent, next};
}

bool panel_is_dirty(struct panel *panel, const uint8_t *dimming)
{
	for (int i = 0; i < panel->settings.modules; i++) {
		struct change change = change_to(panel, i, &panel->modules[i].wanted, dimming);

		if (change_redraws(&change) || change_relights(&change))
			return true;
	}
	return false;
}

bool panel_needs_dimming(const struct panel *panel, const uint8_t *dimming)
{
	for (int i = 0; panel->settings.model->dims_blindly && i < panel->settings.modules; i++)
		if (!panel->modules[i].displaced &&
		    panel->modules[i].wanted.dimming != dimming[panel->settings.addresses[i]])
			return true;
	return false;
}

void batch_free(struct batch *batch)
{
	free(batch->frames.frame);
	free(batch->frames.bytes);
	free(batch->changes);
}

void batch_begin(struct batch *batch, struct panel *panel)
{
	size_t modules = panel->settings.modules;

	if (batch->room < panel->settings.modules) {
		batch_free(batch);
		batch->room = panel->settings.modules;
		batch->changes = xcalloc(modules, sizeof(struct change));
		batch->frames.room = modules * MODULE_FRAMES;
		batch->frames.frame = xcalloc(batch->frames.room, sizeof(struct frame));
		batch->frames.bytes = xcalloc(modules, MODULE_BYTES);
		batch->frames.end = batch->frames.bytes + modules * MODULE_BYTES;
	}
	batch->panel = panel;
}

static void take_as_sent(struct panel *panel, struct module *module, const struct change *change)
{
	if (change_redraws(change)) {
		panel->drawn_at = clock_now();
		if (module->knowledge != MODULE_KNOWN)
			panel->set_up_at = panel->drawn_at;
		module->sent = *change->next;
		module->knowledge = MODULE_KNOWN;
	}
	module->sent.dimming = change->next->dimming;
	module->sent.off = change->next->off;
}

/* A model may redraw a module for its neighbour's sake, though another display has it now. */
static void spare_displaced(const struct panel *panel, struct frames *frames)
{
	for (int module = 0; module < panel->settings.modules; module++) {
		size_t kept = 0;

		if (!panel->modules[module].displaced)
			continue;
		for (size_t i = 0; i < frames->count; i++)
			if (frames->frame[i].address != panel->settings.addresses[module])
				frames->frame[kept++] = frames->frame[i];
		frames->count = kept;
	}
}

void panel_encode(struct panel *panel, const struct picture *pictures, const uint8_t *dimming,
		  struct batch *batch)
{
	struct change *changes = batch->changes;

	for (int i = 0; i < panel->settings.modules; i++)
		changes[i] = change_to(
			panel, i, pictures ? &pictures[i] : &panel->modules[i].wanted, dimming);
	panel->settings.model->encode(changes, &batch->frames);
	spare_displaced(panel, &batch->frames);
	for (int i = 0; i < panel->settings.modules; i++)
		take_as_sent(panel, &panel->modules[i], &changes[i]);
}

void panel_set_blanked(struct panel *panel, bool blanked)
{
	const struct settings *settings = &panel->settings;

	panel->blanked = blanked;
	if (!blanked)
		return;
	uint32_t cell = 0;
	for (int i = 0; i < settings->glyph_count; i++)
		if (settings->glyphs[i].character == ' ')
			cell = settings->glyphs[i].code << CELL_CODE_SHIFT;
	for (int i = 0; i < settings->geometry.width; i++)
		panel->blank.cells[i] = cell;
}

void panel_displace(struct panel *retired, const struct settings *settings)
{
	/* A module without an address takes every byte on its line. */
	bool all = !settings->addresses[0] || !retired->settings.addresses[0];

	for (int i = 0; i < retired->settings.modules; i++)
		if (all ||
		    memchr(settings->addresses, retired->settings.addresses[i], settings->modules))
			retired->modules[i].displaced = true;
}

void module_doubt(struct module *module, enum knowledge knowledge)
{
	if (module->knowledge != MODULE_OPENED)
		module->knowledge = knowledge;
}

void panel_doubt(struct panel *panel, enum knowledge knowledge)
{
	for (int i = 0; i < panel->settings.modules; i++)
		module_doubt(&panel->modules[i], knowledge);
}

usec panel_pass_end(const struct panel *panel, const char *text, usec after)
{
	const struct module *module = &panel->modules[0];
	usec pass = own_font_pass_us(&panel->settings, text);

	if (!pass)
		return after + 1;
	if (module->knowledge != MODULE_KNOWN || strcmp(module->sent.text, text) != 0)
		return after + pass;
	return panel->drawn_at + (MAX(after - panel->drawn_at, 0) / pass + 1) * pass;
}

usec panel_refresh_time(const struct panel *panel)
{
	if (!panel->refresh || panel->set_up_at == NEVER)
		return NEVER;
	return panel_pass_end(panel, panel->modules[0].sent.text,
			      panel->set_up_at + panel->refresh - 1);
}
