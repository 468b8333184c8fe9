/* Stands in for base/clock.c. Time moves only when a test moves it. */
#pragma once

#include "base/clock.h"

/* No timer may exist. */
void fake_clock_reset(usec wall);
/* Runs the timers that come due, each as late as fake_clock_lateness says. */
void fake_clock_advance(usec time);
/* Lets time pass inside a call, while no timer can run. */
void fake_clock_spend(usec time);
void fake_clock_set_wall(usec wall);

extern usec (*fake_clock_lateness)(void); /* NULL for none */
extern long fake_clock_wakeups;
