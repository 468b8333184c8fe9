/* What the fuzzers share. Each input meets a fresh hub, so that a finding repeats. */
#pragma once

#include "unit/rig.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

/* The display d, of one of the models, with these configured pages. The hub is not started. */
void fuzz_begin(unsigned model, const char *pages);
/* Lets time pass, checks that all the hub can say is sound, and stops it. */
void fuzz_end(void);
/* The input's first byte picks the model, and each line after it is one request. */
void fuzz_requests(const uint8_t *bytes, size_t length, const char *pages,
		   void (*request)(struct display *display, const char *payload));
