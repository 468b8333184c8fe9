#include "bus/ports/port.h"

#include <ctype.h>
#include <errno.h>
#include <grp.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static void explain_permission(char *reason, const char *path)
{
	struct group entry, *group = NULL;
	struct stat status;
	char buffer[4096];

	if (stat(path, &status) == 0 && status.st_gid != 0 && (status.st_mode & S_IWGRP))
		getgrgid_r(status.st_gid, &entry, buffer, sizeof(buffer), &group);
	if (group)
		snprintf(reason, REASON_SIZE, "permission denied; join the group %s",
			 group->gr_name);
	else
		snprintf(reason, REASON_SIZE,
			 "permission denied; no group may open it, so install the udev rule");
}

void port_explain(char reason[REASON_SIZE], const char *path, int code)
{
	char buffer[REASON_SIZE];

	if (code == EACCES && path) {
		explain_permission(reason, path);
		return;
	}
	snprintf(reason, REASON_SIZE, "%s",
		 code == ENOENT || code == ENXIO ? "no such device"
		 : code == EWOULDBLOCK		 ? "in use by another program"
						 : strerror_r(code, buffer, sizeof(buffer)));
	reason[0] = (char)tolower((uint8_t)reason[0]);
}

enum port_result port_fail(struct port *port, const char *path, int code)
{
	port_explain(port->reason, path, code);
	return PORT_FAILED;
}
