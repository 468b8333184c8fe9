/* Runs a call that may block on a thread of its own, so that the loop never waits. */
#pragma once

#include <stdbool.h>

/*
 * work runs on the thread, and may touch nothing but data. done then runs on the loop, and never
 * before this returns. A job cannot be cancelled: whoever leaves early says so in data.
 */
void job_start(void (*work)(void *data), void (*done)(void *data), void *data);
bool jobs_are_running(void);
