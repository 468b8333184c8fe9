#include "fuzz.h"

/* A line that is a page's settings sets that page, so that paths and conditions are fuzzed too. */
static void request(struct display *display, const char *payload)
{
	static const char *const topics[] = {"t", "c", "a/b/c"};

	display_set_following_page(display, "own", payload, &(struct error){0});
	for (size_t i = 0; i < COUNT(topics); i++) {
		rig_publish(topics[i], payload);
		rig_replay(topics[i], payload);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
	fuzz_requests(
		bytes, length,
		"plain: {topic: t, map: {ON: OPEn, 1: on}, unit: s, scale: 0.001, pad: true},"
		"room: {topic: '#', path: a.b.0, where: {id: 7}, ttl: 1},"
		"keys: {topic: t, path: [a.b, c], decimals: 2, overflow: mark},"
		"alarm: {text: x, show_if: {topic: c, path: '$.a[0]', is: [1, true]}},"
		"left: {topic: t, as: countdown, scale: 60, show_if: {above: 0, not: 5}},"
		"span: {topic: t, as: duration, valid_if: {topic: c, below: 1e3}},"
		"when: {topic: t, as: time}, bar: {topic: t, as: bar}, any: {topic: t, as: text}",
		request);
	return 0;
}
