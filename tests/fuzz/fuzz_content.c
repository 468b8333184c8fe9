#include "fuzz.h"

static void request(struct display *display, const char *payload)
{
	display_set_page(display, "main", payload, &(struct error){0});
	display_notify(display, payload, &(struct error){0});
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
	fuzz_requests(bytes, length, "", request);
	return 0;
}
