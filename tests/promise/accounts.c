#include "accounts.h"

#include <assert.h>
#include <stddef.h>
#include <string.h>

enum {
	CROWD = 32
};

void accounts_begin(struct accounts *accounts, struct watch *watch)
{
	accounts->watch = watch;
	accounts->doubt = BREACH_NONE;
	accounts->now = &accounts->room[0];
	accounts->next = &accounts->room[1];
	accounts->now->all[0] = (struct account){ACCOUNT_LEFT_OVER};
	accounts->now->count = 1;
	accounts->next->count = 0;
}

static void copy(struct account *to, const struct account *from)
{
	memcpy(to, from, offsetof(struct account, tape) + from->tape_length * sizeof(*from->tape));
}

/* Of two accounts that agree on what is showing, the kinder one is enough. */
static void keep(struct accounts *accounts, const struct account *account)
{
	struct account_set *next = accounts->next;

	for (struct account *same = next->all; same < next->all + next->count; same++) {
		if (same->kind != account->kind || !same->torn != !account->torn ||
		    same->tape_length != account->tape_length ||
		    same->own_scroll_began != account->own_scroll_began ||
		    memcmp(same->tape, account->tape, same->tape_length * sizeof(*same->tape)) != 0)
			continue;

		micros since = same->since < account->since ? same->since : account->since;
		micros moved = same->moved_chance > account->moved_chance ? same->moved_chance
									  : account->moved_chance;
		int torn = same->torn < account->torn ? same->torn : account->torn;
		if (same->was_cut != account->was_cut ? same->was_cut
						      : same->passes < account->passes)
			copy(same, account);
		same->torn = torn;
		same->since = since;
		same->moved_chance = moved;
		return;
	}
	assert(next->count < ACCOUNTS_MAX);
	copy(&next->all[next->count++], account);
}

static void doubt(struct accounts *accounts, enum breach breach)
{
	static const int weights[BREACH_COUNT] = {
		[BREACH_WRONG_NUMBER] = 1, [BREACH_WRONG_PASS] = 2, [BREACH_TWO_CUTS] = 3};

	if (weights[breach] > weights[accounts->doubt])
		accounts->doubt = breach;
}

static void take_next(struct accounts *accounts)
{
	struct account_set *old = accounts->now;

	accounts->now = accounts->next;
	accounts->next = old;
	old->count = 0;
	if (!accounts->now->count)
		story_fail(accounts->doubt ? accounts->doubt : BREACH_WRONG_NUMBER,
			   "nothing explains \"%s\" on %s", accounts->watch->reading,
			   accounts->watch->name);
}

/* Ends what the account held, and keeps each way in which the picture can start afresh. */
static void start_afresh(struct accounts *accounts, const struct account *old, bool ran_out,
			 bool may_scroll)
{
	bool stands = watch_may_stand(accounts->watch);
	struct account account;

	may_scroll = may_scroll && watch_may_begin_pass(accounts->watch);
	if (!stands)
		doubt(accounts, old->tape_length > 1 ? BREACH_WRONG_PASS : BREACH_WRONG_NUMBER);
	if (!stands && !may_scroll)
		return;
	copy(&account, old);

	enum breach breach = account_end_pass(&account, accounts->watch, ran_out);
	if (breach) {
		doubt(accounts, breach);
		return;
	}
	account.torn = 0;
	if (stands)
		keep(accounts, &account);
	if (may_scroll) {
		account_begin_pass(&account, accounts->watch);
		keep(accounts, &account);
	}
}

/* A pass is judged at its end, or sooner if torn pictures have bred a crowd of accounts. */
static bool may_come_true(const struct account *pass, const struct watch *watch)
{
	struct account account;

	copy(&account, pass);
	return account_end_pass(&account, watch, false) != BREACH_WRONG_PASS;
}

static void follow_pass(struct accounts *accounts, struct account *account)
{
	const struct watch *watch = accounts->watch;
	bool is_dark = account_is_dark(account, watch);

	account->torn = 0;
	/* It may be blinking. */
	if (is_dark || account_moves(account, watch, 0))
		keep(accounts, account);
	if (!account_moves(account, watch, 1) || !account_step(account, watch))
		return;
	if (is_dark)
		start_afresh(accounts, account, true, false);
	else if (accounts->now->count < CROWD || may_come_true(account, watch))
		keep(accounts, account);
}

static void follow_picture(struct accounts *accounts, struct account *account)
{
	int modules = wire.board->chains ? 1 : accounts->watch->module_count;

	start_afresh(accounts, account, false, true);
	if (account->kind == ACCOUNT_LEFT_OVER) {
		keep(accounts, account);
		return;
	}
	/* A picture of several frames is torn on its way, but only while the line is busy. */
	if (!account->torn) {
		account->torn_at = story.now;
		account->torn_idle = wire.idle;
	}
	if (++account->torn < wire.board->frames * modules)
		keep(accounts, account);
	if (account->kind == ACCOUNT_PASS)
		follow_pass(accounts, account);
}

static void follow_time(struct accounts *accounts, const struct account *account)
{
	const struct watch *watch = accounts->watch;

	if (account->torn) {
		if (wire.idle == account->torn_idle)
			keep(accounts, account);
	} else if (account->kind == ACCOUNT_STANDING) {
		/* The first step of a pass may look like the number that stood there. */
		start_afresh(accounts, account, false, watch_may_stand(accounts->watch));
	} else if (account->kind == ACCOUNT_LEFT_OVER) {
		start_afresh(accounts, account, false, true);
		if (wire.settled <= account->since)
			keep(accounts, account);
	} else if (account_is_overdue(account, watch)) {
		doubt(accounts, BREACH_WRONG_PASS);
		start_afresh(accounts, account, false, false);
	} else {
		keep(accounts, account);
	}
}

static bool is_all_torn(const struct account_set *set)
{
	for (int i = 0; i < set->count; i++)
		if (!set->all[i].torn)
			return false;
	return true;
}

void accounts_follow_picture(struct accounts *accounts)
{
	if (!is_all_torn(accounts->now))
		accounts->doubt = BREACH_NONE;
	for (int i = 0; i < accounts->now->count; i++)
		follow_picture(accounts, &accounts->now->all[i]);
	take_next(accounts);
}

void accounts_follow_time(struct accounts *accounts)
{
	for (int i = 0; i < accounts->now->count; i++)
		follow_time(accounts, &accounts->now->all[i]);
	take_next(accounts);
}

void accounts_interrupt(struct accounts *accounts, bool is_new_process)
{
	accounts->watch->excused_at = story.now;
	for (int i = 0; i < accounts->now->count; i++) {
		struct account *account = &accounts->now->all[i];
		enum breach breach = account_end_pass(account, accounts->watch, false);

		if (breach) {
			doubt(accounts, breach);
			continue;
		}
		account->kind = ACCOUNT_LEFT_OVER;
		account->since = story.now;
		account->torn = 0;
		account->was_cut &= !is_new_process;
		keep(accounts, account);
	}
	take_next(accounts);
}

void accounts_tally(const struct accounts *accounts)
{
	const struct account *account = accounts->now->all;

	story.tallies[TALLY_PASSES] += account->passes;
	story.tallies[TALLY_CUTS] += account->cuts;
	story.tallies[TALLY_PROTECTED] += account->protected_passes;
	story.tallies[TALLY_EXCUSED_CUTS] += account->excused_cuts;
}
