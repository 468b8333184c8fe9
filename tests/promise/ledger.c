#include "ledger.h"

#include <assert.h>
#include <ctype.h>
#include <string.h>

#include "wire.h"

static const struct truth any_label = {.until = FOREVER};

static bool is_owned(const struct truth *truth, const char *owners)
{
	return !owners || strncmp(truth->owner, owners, strlen(owners)) == 0;
}

static void add_label(struct ledger *ledger, const char *label)
{
	for (int i = 0; label && i < ledger->label_count; i++)
		if (ledger->labels[i] == label)
			return;
	assert(ledger->label_count < LENGTH(ledger->labels));
	if (label)
		ledger->labels[ledger->label_count++] = label;
}

void ledger_add(struct ledger *ledger, const struct truth *truth)
{
	add_label(ledger, truth->label);
	assert(ledger->count < LEDGER_SIZE);
	ledger->truths[ledger->count] = *truth;
	ledger->truths[ledger->count++].since = story.now;
	ledger->version++;
}

static void end(struct ledger *ledger, const char *owners, bool goes_stale)
{
	for (struct truth *truth = ledger->truths; truth < ledger->truths + ledger->count;
	     truth++) {
		if (truth->until > story.now && is_owned(truth, owners)) {
			truth->until = story.now;
			truth->goes_stale = goes_stale;
		}
	}
	ledger->version++;
}

void ledger_end(struct ledger *ledger, const char *owners)
{
	end(ledger, owners, false);
}

void ledger_withdraw(struct ledger *ledger, const char *owners)
{
	end(ledger, owners, true);
}

/* A stall can last until the page is removed too, and that lets a pass finish. */
static bool ends_passes(const struct truth *truth, micros before)
{
	return truth->goes_stale && truth->until < before &&
	       !(truth->has_ttl && wire.held_up_until > truth->until);
}

static bool may_begin_unseen(const struct truth *truth, const struct board *board)
{
	return truth->blinks || (board->lacks_letters && isalpha(*truth->text));
}

struct finding ledger_find(const struct ledger *ledger, const struct search *search)
{
	struct finding best = {0};
	int harmless = 0; /* it could also be something that is no value */

	for (const struct truth *truth = ledger->truths + ledger->count;
	     truth-- > ledger->truths;) {
		struct question question = search->question;

		if (may_begin_unseen(truth, question.board) && search->dark_since &&
		    search->dark_since < question.since)
			question.since = search->dark_since;
		if (truth->until <= question.since || !is_owned(truth, search->owners) ||
		    ends_passes(truth, search->stale_before) ||
		    (search->has_icon && !truth->has_icon))
			continue;

		int answer = truth_answer(truth, &question);
		harmless |= answer & ANSWER_WITHOUT_DIGITS;
		if (answer && (!best.truth || truth->until > best.truth->until))
			best = (struct finding){answer, truth, search->has_icon};
	}
	/* A label is no value, so it cannot be outdated. */
	for (int i = 0; i < ledger->label_count; i++) {
		int answer = label_answer(ledger->labels[i], &search->question);

		harmless |= answer & (ANSWER_WITHOUT_DIGITS | ANSWER_ONLY_LABEL);
		if (answer && !best.truth)
			best = (struct finding){answer, &any_label};
	}
	best.answer |= harmless;
	return best;
}

const struct truth *ledger_find_command(const struct ledger *ledger, micros since)
{
	for (int i = 0; i < ledger->count; i++)
		if (ledger->truths[i].until > since && is_owned(&ledger->truths[i], OWNER_COMMAND))
			return &ledger->truths[i];
	return NULL;
}

bool ledger_went_stale(const struct ledger *ledger, micros since)
{
	for (int i = 0; i < ledger->count; i++)
		if (ledger->truths[i].goes_stale && ledger->truths[i].until >= since &&
		    ledger->truths[i].until <= story.now + 20 * MS)
			return true;
	return false;
}
