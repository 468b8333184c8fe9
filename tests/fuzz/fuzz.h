/* What the fuzzers share. Each input meets a fresh hub, so that a finding repeats. */
#pragma once

#include "unit/rig.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

/* A display of each model, each with bound pages. The hub is not started. */
void fuzz_begin(void);
/* Lets time pass, checks that all the hub can say is sound, and stops it. */
void fuzz_end(void);
/* The input's first byte picks a display, and each further line is one request to it. */
void fuzz_requests(const uint8_t *bytes, size_t length,
		   void (*request)(struct display *display, const char *payload));
