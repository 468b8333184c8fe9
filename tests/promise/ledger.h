/* All that one display was asked to show, and from when to when each was true. */
#pragma once

#include "truth.h"

enum {
	LEDGER_SIZE = 4096
};

/* An owner starts with one of these. */
#define OWNER_PAGE "p"
#define OWNER_NOTIFICATION "n"
#define OWNER_COMMAND "c"
#define OWNER_SELF_TEST OWNER_COMMAND "t"

struct ledger {
	int count, label_count;
	const char *labels[16];
	long version; /* of what it holds */
	struct truth truths[LEDGER_SIZE];
};

struct search {
	struct question question;
	micros stale_before; /* what went stale by then does not count, even in a pass */
	micros dark_since;   /* if not 0, a pass may have begun unseen from then on */
	bool has_icon;
	const char *owners; /* how they must start */
};

struct finding {
	int answer; /* enum answer's bits */
	const struct truth *truth;
	bool has_icon;
};

/* From now on. It ends no other. */
void ledger_add(struct ledger *ledger, const struct truth *truth);
/* Ends all whose owner starts so. */
void ledger_end(struct ledger *ledger, const char *owners);
/* The same, and a pass of it must end at once too. */
void ledger_withdraw(struct ledger *ledger, const char *owners);
/* The one that fits and lasts longest, of those that were true at the question's time or later. */
struct finding ledger_find(const struct ledger *ledger, const struct search *search);
/* One that was in force then or later, or NULL. */
const struct truth *ledger_find_command(const struct ledger *ledger, micros since);
bool ledger_went_stale(const struct ledger *ledger, micros since);
