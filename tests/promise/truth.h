/* Something that was asked for, and whether a reading is a right way to show it. */
#pragma once

#include "module.h"

/* digits / 10^places */
struct amount {
	int64_t digits;
	int places;
};

enum truth_kind {
	TRUTH_TEXT,
	TRUTH_NUMBER,
	TRUTH_COUNTDOWN,
	TRUTH_STOPWATCH,
	TRUTH_CLOCK, /* with seconds; the story begins at noon */
	TRUTH_BAR,
	TRUTH_NO_VALUE,
};

/* In texts, units and labels * stands for the degree sign. */
struct truth {
	enum truth_kind kind;
	char text[80];
	struct amount amount;
	int decimals; /* at most, or -1 */
	const char *label, *unit;
	bool blinks, padded, compact, has_icon;
	micros zero_at;

	char owner[16]; /* whatever replaces it has the same */
	micros since, until;
	bool has_ttl;
	bool goes_stale; /* at until, rather than being replaced or removed */
};

struct question {
	const struct board *board;
	const char *reading;
	bool is_start; /* the rest may be yet to come */
	int window;    /* of a pass over segments, else 0 */
	micros since;  /* it may show any moment from then on */
};

enum answer {
	ANSWER_NO,
	ANSWER_YES = 1,
	/* These come with a yes. */
	ANSWER_ROUNDED = 2,
	ANSWER_WITH_UNIT = 4,
	ANSWER_WITH_LABEL = 8,
	ANSWER_COMPACT = 16,
	ANSWER_ONLY_LABEL = 32,
	ANSWER_WITHOUT_DIGITS = 64, /* what looks like a digit is a letter */
};

bool truth_ticks(const struct truth *truth);
/* Gives enum answer's bits. */
int truth_answer(const struct truth *truth, const struct question *question);
/* For a label that stands alone, or beside a mark or a bar. */
int label_answer(const char *label, const struct question *question);

/* Halves go away from zero. */
void amount_print(char text[48], struct amount amount, int places);
/* amount * scale + offset */
struct amount amount_convert(struct amount amount, struct amount scale, struct amount offset);
