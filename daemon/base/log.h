/* One line per event on standard error: with a priority for the journal, else with the time. */
#pragma once

#include <stdbool.h>
#include <syslog.h>

#include "base/clock.h"
#include "base/memory.h"

void log_init(bool verbose);
bool log_is_verbose(void);
PRINTF(2, 3) void log_line(int priority, const char *format, ...);
/* Has make_way() called before each line, for whoever draws on the same terminal. Takes NULL. */
void log_share_terminal(void (*make_way)(void *data), void *data);

#define log_error(...) log_line(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_line(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_line(LOG_INFO, __VA_ARGS__)
#define log_debug(...) log_line(LOG_DEBUG, __VA_ARGS__)

/* Lets a burst through, then one event per interval. Starts zeroed. */
struct limiter {
	usec busy_until;
	unsigned dropped;
};

bool limiter_allows(struct limiter *limiter, int burst, usec interval);

/* For lines that the outside world can cause at will. Says how many were left out. */
PRINTF(3, 4) void log_limited(struct limiter *limiter, int priority, const char *format, ...);
