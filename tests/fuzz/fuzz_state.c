#include "base/decode.h"
#include "fuzz.h"
#include "saved/snapshot.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
	struct error error = {0};
	AUTO_FREE char *text = text_decode(bytes, length, &error);

	if (!text)
		return 0;
	fuzz_begin(length, "room: {topic: t, path: a.b, ttl: 1h},"
			   "leak: {text: LEAk, show_if: {topic: sink, path: water_leak, is: true}},"
			   "solar: {topic: power, unit: W, valid_if: {topic: reachable, is: 1}}");
	snapshot_read(&hub, text, "fixture-boot", &error);
	hub_start(&hub);
	fuzz_end();
	return 0;
}
