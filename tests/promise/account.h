/* One way to explain what a display has shown so far. */
#pragma once

#include "watch.h"

enum {
	TAPE_SIZE = 1024
};

enum account_kind {
	ACCOUNT_STANDING,
	ACCOUNT_PASS,
	ACCOUNT_OWN_SCROLL, /* the module repeats a text by itself */
	ACCOUNT_LEFT_OVER,  /* the daemon has yet to draw */
};

struct account {
	enum account_kind kind;
	bool was_cut;		   /* the last pass of digits */
	int torn;		   /* how many pictures in a row it takes to be half sent */
	micros torn_at, torn_idle; /* the time and the wire's clock at the first of them */
	int passes, cuts, protected_passes, excused_cuts;

	micros since;			  /* it may show what was true from then on */
	micros moved_chance, moved_since; /* the wire's clocks at the last step */
	micros dark_since;
	micros own_scroll_began;
	char own_text[OWN_TEXT_SIZE];
	int margin;	 /* columns that an icon takes */
	int tape_length; /* all that has entered from the right */
	uint32_t tape[TAPE_SIZE];
};

/* Whether the picture could be the first of a pass. */
bool watch_may_begin_pass(const struct watch *watch);

void account_begin_pass(struct account *account, const struct watch *watch);
/* Whether the picture is the pass's window, moved on by so many steps: 0 or 1. */
bool account_moves(const struct account *account, const struct watch *watch, int steps);
/* Takes the step that account_moves() found. Returns false if it cannot belong to this pass. */
bool account_step(struct account *account, const struct watch *watch);
/* Whether nothing is lit where the pass would be. */
bool account_is_dark(const struct account *account, const struct watch *watch);
/* Whether it has stood for longer than any step takes, or repeats an old text. */
bool account_is_overdue(const struct account *account, const struct watch *watch);
/* Ends the pass, if it is one, and judges it. */
enum breach account_end_pass(struct account *account, const struct watch *watch, bool ran_out);
