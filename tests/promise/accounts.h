/*
 * The wire does not say whether "   1" is the number 1 or the start of 10002. So the reader keeps
 * every honest account of a display's pictures, and the promise is broken when none is left.
 */
#pragma once

#include "account.h"

enum {
	ACCOUNTS_MAX = 256
};

struct account_set {
	int count;
	struct account all[ACCOUNTS_MAX];
};

struct accounts {
	struct watch *watch;
	struct account_set *now, *next, room[2];
	enum breach doubt; /* the gravest reason for which one ended lately */
};

void accounts_begin(struct accounts *accounts, struct watch *watch);
/* After the watch has seen another picture. */
void accounts_follow_picture(struct accounts *accounts);
void accounts_follow_time(struct accounts *accounts);
/* Whatever shows is nobody's fault until the daemon has had the chance to draw. */
void accounts_interrupt(struct accounts *accounts, bool is_new_process);
/* Adds the passes of one account to the story's tallies. */
void accounts_tally(const struct accounts *accounts);
