/* Runs seeded sequences against every board, and reports each one that breaks the promise. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "script.h"

enum {
	BOARDS_MAX = 32,
	STORY_LINES = 40,
	/* With fewer runs than this on each board, some situation may well not come up. */
	ENOUGH_RUNS = 8
};

static const char *const breaches[BREACH_COUNT] = {
	[BREACH_WRONG_NUMBER] = "a number stands that is not the current value",
	[BREACH_WRONG_PASS] = "a scroll does not show a current value in order",
	[BREACH_TWO_CUTS] = "two passes in a row are cut short",
	[BREACH_LEFT_STANDING] = "a stop leaves something that is not whole",
	[BREACH_FROZEN] = "a command saves or keeps part of a number",
	[BREACH_ABANDONED] = "a module that left its display keeps digits",
	[BREACH_SHORT_GAP] = "a gap is short",
	[BREACH_NONSENSE] = "a module or the daemon cannot use what it was sent",
};

static const struct {
	const char *name;
	bool on_every_board;
} tallies[TALLY_COUNT] = {
	[TALLY_OPERATIONS] = {"operations", true},
	[TALLY_GAPS] = {"gaps", true},
	[TALLY_FIRST_GAPS] = {"gaps across an opening", true},
	[TALLY_NUMBERS] = {"numbers standing", true},
	[TALLY_ROUNDED] = {"of them rounded", true},
	[TALLY_WITH_UNIT] = {"of them with a unit"},
	[TALLY_WITH_LABEL] = {"of them with a label"},
	[TALLY_WITH_ICON] = {"of them with an icon"},
	[TALLY_COMPACT] = {"of them compact"},
	[TALLY_TIMES] = {"times standing"},
	[TALLY_COMMANDED] = {"numbers drawn by a command"},
	[TALLY_PASSES] = {"whole passes", true},
	[TALLY_CUTS] = {"passes cut short", true},
	[TALLY_PROTECTED] = {"passes that outlasted their value after a cut"},
	[TALLY_EXCUSED_CUTS] = {"second cuts with an excuse"},
	[TALLY_WITHDRAWN] = {"values withdrawn by valid_if"},
	[TALLY_STOPS] = {"stops", true},
	[TALLY_STOPS_IN_PASS] = {"of them during a pass"},
	[TALLY_NUMBERS_KEPT] = {"numbers left by a stop"},
	[TALLY_CRASHES] = {"crashes", true},
	[TALLY_RESTORED] = {"numbers from before a start"},
	[TALLY_STALLS_IN_PASS] = {"stalls during a pass"},
	[TALLY_LOSSES] = {"lost ports and modules"},
	[TALLY_FREEZES] = {"pictures saved or edited by a command"},
	[TALLY_MODULES_LEFT] = {"modules that left a display"},
};

static long met[BOARDS_MAX][TALLY_COUNT];
static long failures[BREACH_COUNT];

static const char *board_name(const struct board *board)
{
	static char name[64];

	snprintf(name, sizeof(name), "%s%s%s", board->model, board->name ? " " : "",
		 board->name ? board->name : "");
	return name;
}

static void run(uint64_t seed, int story_lines)
{
	const struct board *board = script_board(seed);

	script_run(seed, false);
	for (int i = 0; i < TALLY_COUNT; i++)
		met[board - boards][i] += story.tallies[i];
	if (!story.breach)
		return;
	printf("Seed %llu, %s: %s\n", (unsigned long long)seed, board_name(board),
	       breaches[story.breach]);
	if (failures[story.breach]++ == 0) {
		script_run(seed, true);
		story_print(story_lines);
	}
}

/* Returns whether every situation came up. */
static bool report_tallies(bool must_meet)
{
	bool met_all = true;

	for (int i = 0; i < TALLY_COUNT; i++) {
		long sum = 0;

		for (int board = 0; board < board_count; board++) {
			sum += met[board][i];
			if (must_meet && tallies[i].on_every_board && !met[board][i]) {
				printf("Never met on %s: %s\n", board_name(&boards[board]),
				       tallies[i].name);
				met_all = false;
			}
		}
		printf("%12ld %s%s\n", sum, tallies[i].name,
		       must_meet && !sum ? ": never met" : "");
		met_all &= sum || !must_meet;
	}
	return met_all;
}

int main(int count, char **arguments)
{
	char *rest = NULL, *unit = NULL;
	uint64_t first = count == 3 ? strtoull(arguments[1], &rest, 10) : 0;
	long length = count == 3 ? strtol(arguments[2], &unit, 10) : 0, runs = 0, failed = 0;

	if (length <= 0 || *rest || (*unit && strcmp(unit, "s") != 0)) {
		fprintf(stderr,
			"Usage: promise SEED LENGTH\n"
			"Runs from that seed on, for LENGTH seeds, or for a time such as 600s.\n"
			"A single seed that fails tells more of its story.\n");
		return 64;
	}
	setvbuf(stdout, NULL, _IOLBF, 0);
	for (time_t end = time(NULL) + length; *unit ? time(NULL) < end : runs < length; runs++)
		run(first + runs, length == 1 ? 20 * STORY_LINES : STORY_LINES);

	printf("%12ld sequences\n", runs);
	bool met_all = report_tallies(runs >= (long)ENOUGH_RUNS * board_count);
	for (int i = 0; i < BREACH_COUNT; i++) {
		if (failures[i])
			printf("%12ld FAILED: %s\n", failures[i], breaches[i]);
		failed += failures[i];
	}
	return failed || !met_all;
}
