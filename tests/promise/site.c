#include "site.h"

#include <stdio.h>
#include <string.h>

enum {
	JOINED_MAX = 3,
	POOL = 6 /* modules that have an address */
};

struct sensor sensors[DISPLAYS][SENSORS];

static struct {
	int displays;
	const char *port, *on_stop;
	int baud, refresh_ms;
} site;

static bool has_baud(void)
{
	return strcmp(site.port, "serial") == 0 || strcmp(site.port, "tcp") == 0;
}

static void draw_settings(void)
{
	static const char *const stops[] = {"keep", "keep", "keep", "blank", "mark"};
	static const int refreshes[] = {0, 1500, 7000, 60000};

	do
		site.baud = ANY(wire.board->bauds);
	while (has_baud() && !site.baud);
	site.on_stop = ANY(stops);
	site.refresh_ms = ANY(refreshes);
}

static void draw_modules(void)
{
	int pool[WIRE_MODULES], counts[DISPLAYS] = {wire.chips};
	bool joins = wire.board->address_key;

	for (int i = 0; i < WIRE_MODULES; i++)
		pool[i] = i;
	for (int i = 0; joins && i < POOL; i++) {
		int other = i + (one_in(3) ? dice(POOL - i) : 0), module = pool[other];

		pool[other] = pool[i];
		pool[i] = module;
	}
	for (int i = 0, *from = pool; i < site.displays; i++, from += JOINED_MAX) {
		int count = joins ? 1 + dice(JOINED_MAX) : counts[i];

		if (count == watches[i].module_count &&
		    memcmp(from, watches[i].modules, count * sizeof(*from)) == 0)
			continue;
		ledger_end(&watches[i].ledger, OWNER_COMMAND);
		reader_move(i, from, count);
	}
}

static void draw_sensor(int display, int number)
{
	char name[16] = "";

	APPEND(name, "%s%d", watches[display].name, number);
	sensor_edit(&sensors[display][number], name, &watches[display].ledger);
}

void site_draw(void)
{
	static const int chains[] = {1, 2, 3, 4, 4, 4, 5, 8, WIRE_MODULES};
	const struct board *board = wire.board;

	do
		site.port = ANY(board->ports);
	while (!site.port);
	site.displays = board->address_key ? 1 + dice(DISPLAYS) : 1;
	wire.chips = board->chains ? ANY(chains) : 1;
	if (!board->is_matrix && wire.chips > 4)
		wire.chips = 1;
	wire.upside_down = board->turns && one_in(4);
	wire.reverse = board->reverses && one_in(4);
	/* With a gap after each of its eight lines, a chain would have too many accounts to follow.
	 */
	wire.slowest_gap = one_in(6) && !board->chains ? (board->gaps_ms[0] + 5) * MS : 0;
	memset(sensors, 0, sizeof(sensors));
	draw_settings();
	draw_modules();
	for (int i = 0; i < site.displays; i++)
		for (int number = 0; number < SENSORS; number++)
			draw_sensor(i, number);
}

void site_edit(int display)
{
	if (one_in(2))
		draw_settings();
	if (one_in(2))
		draw_modules();
	if (one_in(2))
		draw_sensor(display, dice(SENSORS));
}

static char yaml[4096];

static void write_bus(void)
{
	APPEND(yaml, "mqtt: {host: localhost}\nbuses: {line: {type: %s, ", site.port);
	if (strcmp(site.port, "tcp") == 0)
		APPEND(yaml, "host: localhost, port: 4001");
	else
		APPEND(yaml, "%s: /wire", *site.port == 'g' ? "chip" : "device");
	if (has_baud())
		APPEND(yaml, ", baud: %d", site.baud);
	if (wire.slowest_gap)
		APPEND(yaml, ", gap: %dms", (int)(wire.slowest_gap / MS));
	APPEND(yaml, "}}\ndisplays:\n");
}

static void write_display(int display)
{
	const struct board *board = wire.board;
	const struct watch *watch = &watches[display];

	APPEND(yaml, "  %s: {model: %s, bus: line, on_stop: %s, refresh: %dms", watch->name,
	       board->model, site.on_stop, site.refresh_ms);
	if (board->name)
		APPEND(yaml, ", board: %s", board->name);
	if (board->chains)
		APPEND(yaml, ", chips: %d", wire.chips);
	if (board->own_scroll_keys)
		APPEND(yaml, ", %s", board->own_scroll_keys);
	APPEND(yaml, "%s%s", wire.upside_down ? ", upside_down: true" : "",
	       wire.reverse ? ", reverse: true" : "");
	for (int i = 0; board->address_key && i < watch->module_count; i++) {
		APPEND(yaml, i ? ", " : ", %s: [", board->address_key);
		APPEND(yaml, i + 1 < watch->module_count ? "%d" : "%d]",
		       board->first_address + watch->modules[i]);
	}
	APPEND(yaml, ", pages: {");
	for (int i = 0; i < SENSORS; i++)
		sensor_write(&sensors[display][i], yaml, sizeof(yaml));
	APPEND(yaml, "}}\n");
}

const char *site_yaml(void)
{
	yaml[0] = 0;
	write_bus();
	for (int i = 0; i < site.displays; i++)
		write_display(i);
	return unquote(yaml);
}

int site_any_display(void)
{
	return dice(site.displays);
}

int site_room(int display)
{
	int width = watches[display].module_count * wire.board->width;

	return wire.board->is_matrix ? width / 4 : width;
}
