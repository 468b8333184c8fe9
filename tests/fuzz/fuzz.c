#include "fuzz.h"

#include <assert.h>
#include <string.h>

#include "api/describe.h"
#include "base/decode.h"
#include "display/snapshot.h"

void fuzz_begin(void)
{
	rig_set_up(NULL);
	rig_configure("buses: {b: {type: virtual}}\n"
		      "displays:\n"
		      "  d: {model: sc4dlitea, bus: b, uid: [1, 2], pages: &bound {\n"
		      "    plain: {topic: t, map: {ON: OPEn}, unit: s, scale: 0.001, pad: true},\n"
		      "    room: {topic: t, path: a.b.0, where: {id: 7}, ttl: 1},\n"
		      "    keys: {topic: t, path: [a.b, c], decimals: 2, overflow: mark}}}\n"
		      "  e: {model: scdm168, bus: b, pages: *bound}\n"
		      "  f: {model: quartron, bus: b, pages: *bound}\n"
		      "  g: {model: sled, bus: b, pages: *bound}\n"
		      "  h: {model: mr400, bus: b, pages: *bound}\n");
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

void fuzz_requests(const uint8_t *bytes, size_t length,
		   void (*request)(struct display *display, const char *payload))
{
	struct error error = {0};
	AUTO_FREE char *text = length ? text_decode(bytes + 1, length - 1, &error) : NULL;
	char *rest = text;

	if (!text)
		return;
	fuzz_begin();
	hub_start(&hub);
	for (int i = 0; i < 8 && rest; i++) {
		request(hub.displays[bytes[0] % hub.display_count], strsep(&rest, "\n"));
		fake_clock_advance(150 * MILLISECOND);
	}
	fuzz_end();
}
