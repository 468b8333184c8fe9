#include "fuzz.h"

#include <assert.h>
#include <string.h>

#include "api/describe.h"
#include "base/decode.h"
#include "saved/snapshot.h"

void fuzz_begin(unsigned model, const char *pages)
{
	/* A seed's first character picks one: "2" is the first, and "0" and "1" are the last. */
	static const char *const kinds[10] = {
		"sc4dlitea, uid: [1, 2]",
		"scdm168",
		"quartron",
		"sled",
		"mr400",
		"tm1637, board: clock, upside_down: true",
		"max7219, board: fc16, chips: 4",
		"max7219, board: digits, chips: 32, upside_down: true",
		"ht16k33, board: alphanumeric, address: [0x70, 0x71], upside_down: true",
		"ht16k33, board: 8x8, transpose: true",
	};
	AUTO_FREE char *yaml = xformat("mqtt: {browse: true}\n"
				       "buses: {b: {type: virtual}}\n"
				       "displays: {d: {bus: b, model: %s, pages: {%s}}}",
				       kinds[model % COUNT(kinds)], pages);

	rig_set_up(NULL);
	rig_configure(yaml);
}

/* Text that is not UTF-8 would be decoded as something else. */
static void check_json(cJSON *tree)
{
	struct error error = {0};
	AUTO_FREE char *text = json_finish(tree);
	AUTO_FREE char *decoded = text_decode(text, strlen(text), &error);

	assert(text_equal(text, decoded));
	cJSON_Delete(json_parse(text, JSON_STRICT, &error));
	assert(!error.kind);
}

void fuzz_end(void)
{
	struct error error = {0};

	fake_clock_advance(700 * MILLISECOND);
	for (size_t i = 0; i < hub.display_count; i++) {
		check_json(describe_state(hub.displays[i]));
		check_json(describe_picture(hub.displays[i]));
	}
	AUTO_FREE char *saved = snapshot_write(&hub, "boot");
	snapshot_read(NULL, saved, "boot", &error);
	assert(!error.kind);
	rig_stop();
}

void fuzz_requests(const uint8_t *bytes, size_t length, const char *pages,
		   void (*request)(struct display *display, const char *payload))
{
	struct error error = {0};
	AUTO_FREE char *text = length ? text_decode(bytes + 1, length - 1, &error) : NULL;
	char *rest = text;

	if (!text)
		return;
	fuzz_begin(bytes[0], pages);
	hub_start(&hub);
	for (int i = 0; i < 8 && rest; i++) {
		request(rig_display(), strsep(&rest, "\n"));
		fake_clock_advance(150 * MILLISECOND);
	}
	fuzz_end();
}
