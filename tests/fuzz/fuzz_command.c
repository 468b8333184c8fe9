#include "fuzz.h"

static void request(struct display *display, const char *payload)
{
	display_command(display, payload, &(struct error){0});
	display_set_light(display, payload, &(struct error){0});
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
	fuzz_requests(bytes, length, "", request);
	return 0;
}
