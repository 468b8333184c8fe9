#include "api/describe.h"

#include <string.h>
#include <time.h>

#include "content/matrix.h"
#include "display/bound/problem.h"

#define MOMENT_SAMPLE "2030-01-31T18:00:00Z"

static const char *text_of(const struct page *page)
{
	return page && page->strip.text ? page->strip.text : "";
}

static void add_warning(cJSON *warnings, const struct page *page, const char *warning)
{
	if (!warning)
		return;
	AUTO_FREE char *line =
		xformat("%s %s: %s", page->use == USE_NOTIFICATION ? "notification" : "page",
			*page->name ? page->name : "without an id", warning);
	json_push_text(warnings, line);
}

static void add_moment(cJSON *object, const char *key, usec wall)
{
	time_t seconds = (time_t)(wall / SECOND);
	char text[sizeof(MOMENT_SAMPLE)];
	struct tm utc;
	bool known =
		wall && gmtime_r(&seconds, &utc) && strftime(text, sizeof(text), "%FT%TZ", &utc);

	json_add_text(object, key, known ? text : NULL);
}

static void add_source(cJSON *sources, cJSON *warnings, const struct page *page)
{
	enum role role = following_main_role(page->content.following);
	cJSON *source = cJSON_AddObjectToObject(sources, page->name);
	AUTO_FREE char *problem = problem_explain(page);

	json_add_text(source, "topic", page->content.following->bindings[role].topic);
	add_moment(source, "received", page->follower->feeds[role].received);
	json_add_text(source, "problem", problem);
	add_warning(warnings, page, problem);
}

static void add_pages(cJSON *state, const struct deck *deck)
{
	cJSON *pages = json_add_object(state, "pages");
	cJSON *notifications = json_add_array(state, "notifications");
	cJSON *warnings = json_add_array(state, "warnings");
	cJSON *texts = json_add_object(state, "texts");
	cJSON *configured = json_add_array(state, "configured");
	cJSON *sources = json_add_object(state, "sources");

	LIST_EACH (page, &deck->pages, struct page, link) {
		if (page->use == USE_CONFIGURED)
			json_push_text(configured, page->name);
		if (page->follower)
			add_source(sources, warnings, page);
		if (page->absent)
			continue;
		add_warning(warnings, page, page->strip.warning);
		if (page->use == USE_NOTIFICATION) {
			cJSON_AddItemToArray(notifications, content_describe(&page->content));
			continue;
		}
		cJSON_AddItemToObjectCS(pages, page->name, content_describe(&page->content));
		/* A time that nobody sees is not kept up to date. */
		if (!page_ticks(page))
			json_add_text(texts, page->name, text_of(page));
	}
}

cJSON *describe_state(const struct display *display)
{
	const struct page *page = display->deck.current;
	const char *fault = display_fault(display);
	cJSON *state = cJSON_CreateObject();

	json_add_text(state, "name", display->config->name);
	json_add_text(state, "model", display->config->settings.model->name);
	json_add_boolean(state, "online", !fault);
	json_add_text(state, "page", page ? page_title(page) : NULL);
	json_add_text(state, "text", text_of(page));
	cJSON_AddItemToObjectCS(state, "light", describe_light(display));
	add_pages(state, &display->deck);
	json_add_boolean(state, "notifying", page && page->use == USE_NOTIFICATION);
	json_add_text(state, "takeover", display->view.takeover);
	json_add_text(state, "reason", fault);
	json_add_text(state, "bus", display->bus->config.name);
	json_add_integer(state, "modules", display->config->settings.modules);
	cJSON_AddItemToObjectCS(state, "geometry",
				describe_geometry(&display->config->settings.geometry));
	return state;
}

uint64_t describe_hash(const char *text)
{
	static const char key[] = ",\"received\":\"";
	uint64_t hash = 0;

	for (const char *at; (at = strstr(text, key)); text = strchrnul(at + strlen(key), '"'))
		hash = hash * 31 + text_hash(text, at - text);
	return hash * 31 + text_hash(text, strlen(text));
}

cJSON *describe_geometry(const struct geometry *geometry)
{
	static const char *const kinds[] = {[CELLS_SEVEN_SEGMENTS] = "digits",
					    [CELLS_FOURTEEN_SEGMENTS] = "alphanumeric",
					    [CELLS_DOTS] = "matrix"};
	cJSON *object = cJSON_CreateObject();

	json_add_text(object, "kind", kinds[geometry->kind]);
	json_add_integer(object, "width", geometry->width);
	json_add_integer(object, "height", MAX(geometry->rows, 1));
	json_add_boolean(object, "points", geometry->points);
	json_add_integer(object, "colon_after", geometry->colon_after);
	json_add_boolean(object, "apostrophe", geometry->apostrophe_after);
	json_add_integer(object, "apostrophe_after", geometry->apostrophe_after);
	return object;
}

cJSON *describe_light(const struct display *display)
{
	cJSON *light = cJSON_CreateObject();

	json_add_text(light, "state", display->view.light.on ? "ON" : "OFF");
	json_add_integer(light, "brightness", display->view.light.brightness);
	return light;
}

static void add_cells(cJSON *module, const uint32_t *cells, int count, uint32_t mask)
{
	cJSON *list = json_add_array(module, "cells");

	for (int i = 0; i < count; i++)
		json_push_integer(list, cells[i] & mask);
}

static void add_own_text(cJSON *module, const struct panel *panel, const char *text)
{
	const struct settings *settings = &panel->settings;
	struct strip strip = {0};

	matrix_imitate(&strip, settings->model, text);
	add_cells(module, strip.cells, strip.count, UINT32_MAX);
	strip_clear(&strip);
	json_add_text(module, "own_text", text);
	if (own_font_pass_us(settings, text)) {
		json_add_integer(module, "step_ms",
				 settings->model->own_font->step_us(settings) / MILLISECOND);
		json_add_integer(module, "elapsed_ms",
				 (clock_now() - panel->drawn_at) / MILLISECOND);
	}
}

static bool has_sign(const struct picture *picture, int after, uint32_t sign)
{
	return after && (picture->cells[after - 1] & sign);
}

cJSON *describe_picture(const struct display *display)
{
	const struct panel *panel = display->panel;
	const struct model *model = panel->settings.model;
	const struct geometry *geometry = &panel->settings.geometry;
	cJSON *picture = cJSON_CreateObject();
	int levels = model->dimming_levels + 1;

	json_add_text(picture, "display", display->config->name);
	cJSON *modules = json_add_array(picture, "modules");
	for (int i = 0; i < panel->settings.modules; i++) {
		const struct picture *sent = &panel->modules[i].sent;
		cJSON *module = json_push_object(modules);

		if (sent->text[0])
			add_own_text(module, panel, sent->text);
		else
			add_cells(module, sent->cells, geometry->width,
				  geometry->kind == CELLS_DOTS ? UINT32_MAX
							       : CELL_SEGMENTS | CELL_POINT);
		json_add_boolean(module, "colon",
				 has_sign(sent, geometry->colon_after, CELL_COLON));
		json_add_boolean(module, "apostrophe",
				 has_sign(sent, geometry->apostrophe_after, CELL_APOSTROPHE));
		json_add_integer(module, "brightness",
				 sent->off ? 0 : 100 * (levels - sent->dimming) / levels);
	}
	return picture;
}

cJSON *describe_event(const struct news *news)
{
	cJSON *event = cJSON_CreateObject();

	json_add_text(event, "event", news->event);
	json_add_text(event, "page", news->page);
	if (news->notification)
		cJSON_AddTrueToObject(event, "notification");
	return event;
}
