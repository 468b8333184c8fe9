#include "chains.h"

#include <string.h>

const int bauds[BUSES] = {9600, 19200, 38400};

int uid_of(int index)
{
	return index + 1 + (index >= 29);
}

char *chains(int buses, int modules, int first_baud, const char *keys)
{
	char *yaml;
	size_t length;
	FILE *out = xopen_text(&yaml, &length);

	fputs("buses:\n", out);
	for (int bus = 0; bus < buses; bus++)
		fprintf(out, "  b%d: {type: serial, device: /wire/%d, baud: %d}\n", bus, bus,
			bauds[(first_baud + bus) % BUSES]);
	fputs("displays:\n", out);
	for (int bus = 0; bus < buses; bus++)
		for (int i = 0; i < modules; i++)
			fprintf(out, "  d%d_%d: {model: sc4dlitea, bus: b%d, uid: %d, %s}\n", bus,
				i, bus, uid_of(i), keys);
	fclose(out);
	return yaml;
}

void run_chains(int buses, int modules, int first_baud, const char *keys)
{
	AUTO_FREE char *yaml = chains(buses, modules, first_baud, keys);

	rig_run(yaml);
}

void set_number(size_t display, int number)
{
	struct error error = {0};
	char text[16];

	snprintf(text, sizeof(text), "%d", number);
	assert_true(display_set_page(hub.displays[display], "main", text, &error));
}

bool shows(int bus, int index, int number)
{
	char text[16];

	snprintf(text, sizeof(text), "%4d", number);
	return strcmp(wires[bus].modules[uid_of(index)].text, text) == 0;
}

usec frame_time(int baud)
{
	return 60 * SECOND / baud + (baud == 9600 ? 10 : baud == 19200 ? 5 : 3) * MILLISECOND;
}

void saturate(int modules, usec time)
{
	static int number;

	for (usec end = clock_now() + time; clock_now() < end; fake_clock_advance(200))
		number++, set_number(number % modules, number % 9973);
}
