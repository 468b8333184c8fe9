#include "bus/panel.h"

#include <string.h>

#include "protocols/frame.h"

void panel_set_picture(struct panel *panel, int module, const struct picture *picture)
{
	struct picture *wanted = &panel->modules[module].wanted;

	panel->changed |= memcmp(wanted, picture, sizeof(*picture)) != 0;
	memcpy(wanted, picture, sizeof(*picture));
}

bool panel_is_waiting(const struct panel *panel)
{
	return list_linked(&panel->lane_link) || panel->orders;
}

static struct change change_to(struct panel *panel, int index, const struct picture *next,
			       const uint8_t *dimming)
{
	struct module *module = &panel->modules[index];
	uint8_t address = panel->config.addresses[index];

	if (panel->config.settings.model->dims_blindly)
		module->sent.dimming = dimming[address];
	return (struct change){&panel->config.settings, address, module->knowledge, &module->sent,
			       next};
}

bool panel_is_dirty(struct panel *panel, const uint8_t *dimming)
{
	for (int i = 0; i < panel->config.modules; i++) {
		struct change change = change_to(panel, i, &panel->modules[i].wanted, dimming);

		if (panel->modules[i].displaced)
			continue;
		if (change_redraws(&change) || change.last->dimming != change.next->dimming ||
		    change.last->off != change.next->off)
			return true;
	}
	return false;
}

void batch_add(struct batch *batch, uint8_t address, const struct frame *frame)
{
	if (batch->count == batch->capacity) {
		batch->capacity += FRAMES_MAX + batch->capacity;
		batch->steps = xresize(batch->steps, batch->capacity, sizeof(*batch->steps));
	}
	batch->steps[batch->count++] = (struct step){*frame, address};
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

void panel_encode(struct panel *panel, const struct picture *pictures, const uint8_t *dimming,
		  struct batch *batch)
{
	for (int i = 0; i < panel->config.modules; i++) {
		struct module *module = &panel->modules[i];
		struct change change =
			change_to(panel, i, pictures ? &pictures[i] : &module->wanted, dimming);
		struct frames frames;

		if (module->displaced)
			continue;
		frames.count = 0;
		panel->config.settings.model->encode(&change, &frames);
		for (size_t j = 0; j < frames.count; j++) {
			batch_add(batch, change.address, &frames.frame[j]);
			batch->steps[batch->count - 1].dimming = change.next->dimming;
		}
		take_as_sent(panel, module, &change);
	}
}

void panel_doubt(struct panel *panel, enum knowledge knowledge)
{
	for (int i = 0; i < panel->config.modules; i++)
		panel->modules[i].knowledge = MAX(panel->modules[i].knowledge, knowledge);
}

usec panel_refresh_time(const struct panel *panel)
{
	usec pass = own_font_pass_us(&panel->config.settings, panel->modules[0].sent.text);

	if (!panel->refresh || panel->set_up_at == NEVER)
		return NEVER;
	usec due = panel->set_up_at + panel->refresh;
	return pass ? panel->drawn_at + howmany(MAX(due - panel->drawn_at, 1), pass) * pass : due;
}
