#include "account.h"

#include <string.h>

/* The slowest step that the script asks for, the dark half of a blink, and some to spare. */
#define STEP_MAX (1200 * MS)
enum {
	ICON_MARGIN = 10,
	/* The SCDM168 shows two characters on its 16 columns. */
	OWN_CHARACTER = 8,
	OWN_WIDTH = 16
};

static bool is_blank(const uint32_t *cells, int count)
{
	while (count > 0 && !cells[count - 1])
		count--;
	return count == 0;
}

static void note_move(struct account *account)
{
	account->moved_chance = wire.chance;
	account->moved_since = wire.settled;
}

static int icon_margin(const struct watch *watch)
{
	return watch_has_room_for_icon(watch) && !is_blank(watch->sight.cells, ICON_WIDTH)
		       ? ICON_MARGIN
		       : 0;
}

bool watch_may_begin_pass(const struct watch *watch)
{
	const struct sight *sight = &watch->sight;
	int margin = icon_margin(watch);

	return sight->own_scroll_began ||
	       (sight->cells[sight->width - 1] &&
		is_blank(sight->cells + margin, sight->width - margin - 1));
}

void account_begin_pass(struct account *account, const struct watch *watch)
{
	const struct sight *sight = &watch->sight;

	account->kind = sight->own_scroll_began ? ACCOUNT_OWN_SCROLL : ACCOUNT_PASS;
	account->since = wire.settled;
	account->dark_since = watch->dark_since;
	account->own_scroll_began = sight->own_scroll_began;
	memcpy(account->own_text, sight->own_text, sizeof(account->own_text));
	account->margin = icon_margin(watch);
	account->tape[0] = sight->cells[sight->width - 1];
	account->tape_length = 1;
	note_move(account);
}

/* A board has its colon and its apostrophe in one place. Elsewhere a point stands for the colon. */
static uint32_t as_it_travels(uint32_t cell)
{
	if (cell & LIT_COLON && !wire.board->lacks_points)
		cell |= LIT_POINT;
	return cell & ~(LIT_COLON | LIT_APOSTROPHE);
}

bool account_moves(const struct account *account, const struct watch *watch, int steps)
{
	const struct sight *sight = &watch->sight;
	int at = account->tape_length - 1;

	if (account->kind != ACCOUNT_PASS || sight->own_text[0])
		return false;
	for (int x = sight->width - 1 - steps; x >= account->margin; x--, at--) {
		uint32_t seen = as_it_travels(sight->cells[x]);

		/* Upside down, a point enters with the cell after its own. */
		if (wire.upside_down && steps && at == account->tape_length - 1)
			seen &= ~LIT_POINT;
		if (seen != (at < 0 ? 0 : as_it_travels(account->tape[at])))
			return false;
	}
	return true;
}

bool account_step(struct account *account, const struct watch *watch)
{
	const struct sight *sight = &watch->sight;

	/* No sample has so wide a gap, so this is the next pass. */
	if (account->tape_length == TAPE_SIZE || watch_may_begin_pass(watch))
		return false;
	account->tape[account->tape_length++] = sight->cells[sight->width - 1];
	/* A mark counts if it lights anywhere on its cell's way. */
	for (int back = 2; !wire.board->is_matrix && back <= sight->width; back++) {
		if (back > account->tape_length)
			break;
		uint32_t *cell = &account->tape[account->tape_length - back];
		*cell |= sight->cells[sight->width - back] &
			 (*cell & (LIT_POINT | LIT_COLON) ? LIT_APOSTROPHE : ~0U);
	}
	note_move(account);
	return true;
}

bool account_is_dark(const struct account *account, const struct watch *watch)
{
	const struct sight *sight = &watch->sight;

	return is_blank(sight->cells + account->margin, sight->width - account->margin) &&
	       !sight->own_scroll_began && !sight->own_text[strspn(sight->own_text, " ")];
}

static int own_pass_columns(const struct account *account)
{
	return (int)strlen(account->own_text) * OWN_CHARACTER + OWN_WIDTH;
}

static struct finding find_own_text(const struct account *account, const struct watch *watch,
				    micros since)
{
	char reading[READING_SIZE];

	read_own_text(reading, account->own_text);
	if (!has_digit(reading))
		return (struct finding){ANSWER_YES | ANSWER_WITHOUT_DIGITS};
	return ledger_find(&watch->ledger, &(struct search){{wire.board, reading, .since = since},
							    .stale_before = wire.settled});
}

/* A window full of one digit does not change while more of it pass. */
static bool is_uniform(const struct sight *sight)
{
	return memcmp(sight->cells, sight->cells + 1, (sight->width - 1) * sizeof(uint32_t)) == 0;
}

bool account_is_overdue(const struct account *account, const struct watch *watch)
{
	if (account->kind == ACCOUNT_PASS)
		return wire.chance - account->moved_chance >
		       STEP_MAX * (is_uniform(&watch->sight) ? 16 : 1);

	/* A refresh may send the old text once more, just before the new one. */
	if (wire.chance - account->moved_chance < OWN_COLUMN)
		return false;

	micros pass = own_pass_columns(account) * OWN_COLUMN;
	micros repeated = (wire.settled - account->own_scroll_began) / pass * pass;
	/* A pass that began during a stall may run to its end too. */
	return !find_own_text(account, watch,
			      repeated > pass ? account->own_scroll_began + repeated - pass
					      : account->since)
			.answer;
}

static void count_whole_pass(struct account *account, const struct truth *truth)
{
	account->passes++;
	account->protected_passes += account->was_cut && truth->until < story.now;
	account->was_cut = false;
}

static enum breach count_cut(struct account *account, const struct watch *watch)
{
	/* In the dark half of a blink, a cut shows only later. */
	micros since = account->kind == ACCOUNT_PASS ? account->moved_since : wire.settled;
	bool is_excused = watch->excused_at >= since || ledger_went_stale(&watch->ledger, since);

	if (account->was_cut && !is_excused)
		return BREACH_TWO_CUTS;
	account->cuts++;
	account->excused_cuts += account->was_cut;
	account->was_cut = true;
	return BREACH_NONE;
}

/* The module's pace is an assumption, so a pass is whole once its last character is on the way out.
 */
static enum breach end_own_scroll(struct account *account, const struct watch *watch)
{
	micros end = account->torn ? account->torn_at : story.now;
	int columns = (int)((end - account->own_scroll_began) / OWN_COLUMN);
	int pass = own_pass_columns(account);
	int entered = columns % pass / OWN_CHARACTER, length = (int)strlen(account->own_text);
	char reading[READING_SIZE];

	read_own_text(reading, account->own_text);
	struct finding finding = ledger_find(
		&watch->ledger, &(struct search){{wire.board, reading, .since = account->since}});
	if (!has_digit(reading) || columns < OWN_CHARACTER / 2)
		return BREACH_NONE;
	if (!finding.answer)
		return BREACH_WRONG_PASS;
	if (columns >= pass || entered > length)
		count_whole_pass(account, finding.truth);
	if (entered > length || entered <= (int)strcspn(reading, "0123456789"))
		return BREACH_NONE;
	/* A module that began again while the daemon was held up need not finish, nor a command. */
	if ((columns >= pass && wire.held_up_until >= wire.settled) ||
	    *finding.truth->owner == *OWNER_COMMAND || finding.answer & ANSWER_ONLY_LABEL)
		return BREACH_NONE;
	return count_cut(account, watch);
}

static enum breach end_stepped_pass(struct account *account, const struct watch *watch,
				    bool ran_out)
{
	int length = account->tape_length;
	char reading[READING_SIZE];

	/* Half a glyph says nothing. */
	while (wire.board->is_matrix && length && account->tape[length - 1])
		length--;
	read_cells(reading, account->tape, length);
	if (!has_digit(reading))
		return BREACH_NONE;

	int window = wire.board->is_matrix ? 0 : watch->sight.width;
	struct search search = {{wire.board, reading, !ran_out, window, account->since},
				account->moved_since,
				account->dark_since,
				account->margin > 0};
	struct finding finding = ledger_find(&watch->ledger, &search);
	if (!finding.answer) {
		story_tell("        (no value %s [%s])", ran_out ? "reads" : "starts", reading);
		return BREACH_WRONG_PASS;
	}
	if (finding.answer & ANSWER_WITHOUT_DIGITS)
		return BREACH_NONE;
	if (!ran_out)
		return finding.answer & ANSWER_ONLY_LABEL ? BREACH_NONE : count_cut(account, watch);
	count_whole_pass(account, finding.truth);
	return BREACH_NONE;
}

enum breach account_end_pass(struct account *account, const struct watch *watch, bool ran_out)
{
	enum breach breach = account->kind == ACCOUNT_PASS
				     ? end_stepped_pass(account, watch, ran_out)
			     : account->kind == ACCOUNT_OWN_SCROLL ? end_own_scroll(account, watch)
								   : BREACH_NONE;

	account->kind = ACCOUNT_STANDING;
	account->tape_length = 0;
	account->own_scroll_began = 0;
	return breach;
}
