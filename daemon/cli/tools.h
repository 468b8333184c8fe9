/* The commands that set up hardware. They run without the loop, and return an exit code. */
#pragma once

#include "protocols/model.h"

/* As they were typed, or NULL. */
struct program_options {
	const char *device, *uid, *baud, *from_baud, *dots;
};

/* The model that "glyphd program" is for. */
const struct model *programmable_model(void);
int program_module(const struct program_options *options);
int list_ports(void);
