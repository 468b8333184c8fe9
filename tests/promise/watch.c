#include "watch.h"

#include <string.h>

enum {
	ICON_NARROWEST = 24
};

void read_cells(char reading[READING_SIZE], const uint32_t *cells, int count)
{
	(wire.board->is_matrix ? read_dots : read_segments)(reading, cells, count);
}

bool watch_has_room_for_icon(const struct watch *watch)
{
	return wire.board->is_matrix && watch->sight.width >= ICON_NARROWEST;
}

bool watch_look(struct watch *watch)
{
	struct sight sight;

	wire_look(watch->modules, watch->module_count, &sight);
	if (sight.width == watch->sight.width &&
	    sight.own_scroll_began == watch->sight.own_scroll_began &&
	    strcmp(sight.own_text, watch->sight.own_text) == 0 &&
	    memcmp(sight.cells, watch->sight.cells, sight.width * sizeof(*sight.cells)) == 0)
		return false;
	watch->sight = sight;
	if (sight.own_text[0])
		read_own_text(watch->reading, sight.own_text);
	else
		read_cells(watch->reading, sight.cells, sight.width);
	if (!watch->reading[strspn(watch->reading, " ")])
		watch->dark_since = wire.settled;
	story_tell("    %s %s [%s]", watch->name, sight.own_scroll_began ? "scrolls" : "shows",
		   watch->reading);
	watch->version = -1;
	watch->is_counted = false;
	return true;
}

/* A command for one module may leave a word on the others, with its I, O or S. */
static struct finding find_word(const struct watch *watch, const char *reading, micros since)
{
	const struct truth *command = ledger_find_command(&watch->ledger, since);
	bool is_lone_o = wire.board->is_matrix && !strpbrk(reading, "15");
	bool may_be_word = !strpbrk(reading, "2346789") && (strchr(reading, '?') || is_lone_o);

	return (struct finding){command && may_be_word ? ANSWER_YES : ANSWER_NO, command};
}

/* Commands may draw each module of a display by itself. */
static struct finding find_by_module(const struct watch *watch, micros since)
{
	char reading[READING_SIZE];
	struct search search = {{wire.board, reading, .since = since}, .owners = OWNER_COMMAND};
	struct finding first_to_end = {0};

	for (int x = 0; x < watch->sight.width; x += wire.board->width) {
		read_cells(reading, watch->sight.cells + x, wire.board->width);
		if (!has_digit(reading))
			continue;

		struct finding finding = ledger_find(&watch->ledger, &search);
		if (!finding.answer)
			finding = find_word(watch, reading, since);
		if (!finding.answer)
			return finding;
		if (!first_to_end.truth || finding.truth->until < first_to_end.truth->until)
			first_to_end = finding;
	}
	return first_to_end.truth ? first_to_end : find_word(watch, watch->reading, since);
}

static void read_after_icon(const struct watch *watch, char reading[READING_SIZE])
{
	read_dots(reading, watch->sight.cells + ICON_WIDTH, watch->sight.width - ICON_WIDTH);
}

static struct finding find_standing(const struct watch *watch, micros since)
{
	struct search search = {{wire.board, watch->reading, .since = since}};
	struct finding finding = ledger_find(&watch->ledger, &search);
	char reading[READING_SIZE];

	if (!finding.answer && watch_has_room_for_icon(watch)) {
		read_after_icon(watch, reading);
		search.question.reading = reading;
		search.has_icon = true;
		finding = ledger_find(&watch->ledger, &search);
	}
	if (finding.answer || watch->module_count == 1 ||
	    !ledger_find_command(&watch->ledger, since))
		return finding;
	return find_by_module(watch, since);
}

static void count_standing(const struct watch *watch, struct finding finding)
{
	bool is_command = *finding.truth->owner == *OWNER_COMMAND;

	story.tallies[TALLY_NUMBERS] += finding.truth->kind == TRUTH_NUMBER;
	story.tallies[TALLY_TIMES] += truth_ticks(finding.truth);
	story.tallies[TALLY_ROUNDED] += !!(finding.answer & ANSWER_ROUNDED);
	story.tallies[TALLY_WITH_UNIT] += !!(finding.answer & ANSWER_WITH_UNIT);
	story.tallies[TALLY_WITH_LABEL] += !!(finding.answer & ANSWER_WITH_LABEL);
	story.tallies[TALLY_WITH_ICON] += finding.has_icon;
	story.tallies[TALLY_COMPACT] += !!(finding.answer & ANSWER_COMPACT);
	story.tallies[TALLY_COMMANDED] += is_command;
	story.tallies[TALLY_RESTORED] += !is_command && finding.truth->since < watch->started_at;
}

bool watch_may_stand(struct watch *watch)
{
	if (watch->sight.own_scroll_began)
		return false;
	if (!has_digit(watch->reading))
		return true;
	if (watch->version == watch->ledger.version && watch->stands_until < 0)
		return false;
	if (watch->version == watch->ledger.version && wire.settled < watch->stands_until)
		return true;

	struct finding finding = find_standing(watch, wire.settled);
	watch->version = watch->ledger.version;
	watch->stands_until = !finding.answer		   ? -1
			      : truth_ticks(finding.truth) ? wire.settled + 1
							   : finding.truth->until;
	if (finding.answer && !(finding.answer & ANSWER_ONLY_LABEL) && !watch->is_counted)
		count_standing(watch, finding);
	watch->is_counted |= finding.answer;
	return finding.answer;
}

/* Blank counts too. */
static bool is_mark(const char *reading)
{
	return !reading[strspn(reading, " .-_^")];
}

bool watch_is_whole(const struct watch *watch, micros since)
{
	char reading[READING_SIZE];

	if (is_mark(watch->reading) || find_standing(watch, since).answer)
		return true;
	if (!watch_has_room_for_icon(watch))
		return false;
	read_after_icon(watch, reading);
	return is_mark(reading) && strpbrk(reading, "-_^");
}
