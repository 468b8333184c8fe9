/* What one run draws at random, what it met, and how it failed. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef int64_t micros;

#define MS ((micros)1000)
#define FOREVER INT64_MAX
#define LENGTH(array) ((int)(sizeof(array) / sizeof(*(array))))
#define ANY(array) ((array)[dice(LENGTH(array))])
#define FORMAT(at) __attribute__((format(printf, at, (at) + 1)))

enum breach {
	BREACH_NONE,
	BREACH_WRONG_NUMBER,
	BREACH_WRONG_PASS,
	BREACH_TWO_CUTS,
	BREACH_LEFT_STANDING,
	BREACH_FROZEN,
	BREACH_ABANDONED,
	BREACH_SHORT_GAP,
	BREACH_NONSENSE,
	BREACH_COUNT
};

enum tally {
	TALLY_OPERATIONS,
	TALLY_GAPS,
	TALLY_FIRST_GAPS,
	TALLY_NUMBERS,
	TALLY_ROUNDED,
	TALLY_WITH_UNIT,
	TALLY_WITH_LABEL,
	TALLY_WITH_ICON,
	TALLY_COMPACT,
	TALLY_TIMES,
	TALLY_COMMANDED,
	TALLY_PASSES,
	TALLY_CUTS,
	TALLY_PROTECTED,
	TALLY_EXCUSED_CUTS,
	TALLY_WITHDRAWN,
	TALLY_STOPS,
	TALLY_STOPS_IN_PASS,
	TALLY_NUMBERS_KEPT,
	TALLY_CRASHES,
	TALLY_RESTORED,
	TALLY_STALLS_IN_PASS,
	TALLY_LOSSES,
	TALLY_FREEZES,
	TALLY_MODULES_LEFT,
	TALLY_COUNT
};

struct story {
	micros now;
	bool is_told; /* words cost time, so a run is told only when it is repeated */
	enum breach breach;
	long tallies[TALLY_COUNT];
};

extern struct story story;

void story_begin(uint64_t seed, bool is_told);
FORMAT(1) void story_tell(const char *format, ...);
/* Only the first breach counts, and ends the story. */
FORMAT(2) void story_fail(enum breach breach, const char *format, ...);
/* Prints the last lines. */
void story_print(int count);

/* From 0 to below the limit. */
int dice(int limit);
bool one_in(int count);

/* Appends to a string, as far as there is room. */
#define APPEND(buffer, ...) append(buffer, sizeof(buffer), __VA_ARGS__)
FORMAT(3) void append(char *buffer, int size, const char *format, ...);
