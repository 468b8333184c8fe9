/* glyphd ports: the serial ports, with the paths that survive replugging. */
#include <glob.h>
#include <libserialport.h>
#include <sysexits.h>

#include "base/text.h"
#include "cli/tools.h"

static void print_links(const char *device, const char *pattern)
{
	glob_t links = {0};

	glob(pattern, 0, NULL, &links);
	for (size_t i = 0; i < links.gl_pathc; i++) {
		AUTO_FREE char *target = realpath(links.gl_pathv[i], NULL);

		if (text_equal(target, device))
			printf("  %s\n", links.gl_pathv[i]);
	}
	globfree(&links);
}

static void print_port(const struct sp_port *port)
{
	const char *names[] = {sp_get_port_usb_manufacturer(port), sp_get_port_usb_product(port),
			       sp_get_port_usb_serial(port)};
	char line[512] = "";
	int vendor, product;

	if (sp_get_port_usb_vid_pid(port, &vendor, &product) == SP_OK)
		text_append(line, sizeof(line), "  USB %04x:%04x", vendor, product);
	for (size_t i = 0; i < COUNT(names); i++)
		if (names[i])
			text_append(line, sizeof(line), " %s", names[i]);
	/* A device chooses its own names. */
	text_make_printable(line);
	printf("%s%s\n", sp_get_port_name(port), line);
	print_links(sp_get_port_name(port), "/dev/serial/by-id/*");
	print_links(sp_get_port_name(port), "/dev/serial/by-path/*");
}

int list_ports(void)
{
	struct sp_port **ports;

	if (sp_list_ports(&ports) != SP_OK) {
		fputs("glyphd: cannot list the serial ports\n", stderr);
		return EX_UNAVAILABLE;
	}
	for (size_t i = 0; ports[i]; i++)
		print_port(ports[i]);
	if (!ports[0])
		puts("No serial ports were found.");
	sp_free_port_list(ports);
	return EX_OK;
}
